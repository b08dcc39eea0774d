// A lock-free ring of records, from one thread to one other.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

#include "protocol.h"

typedef struct {
  double words[RECORD_WORDS];
} Record;

typedef struct {
  Record *records;
  // There is one slot more than the capacity, which tells a full queue from an empty one.
  uint32_t slots;
  _Atomic uint32_t head, tail;
} Queue;

// Enlarges the queue and keeps its contents. Neither thread may be using it. A zeroed `Queue` is a valid
// empty one.
bool queue_grow(Queue *queue, uint32_t capacity);
void queue_free(Queue *queue);

bool queue_push(Queue *queue, const Record *record);
bool queue_pop(Queue *queue, Record *record);
bool queue_is_empty(Queue *queue);
