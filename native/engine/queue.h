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
  uint32_t slots; // one more than it holds, which tells full from empty
  _Atomic uint32_t head, tail;
} Queue;

// Keeps the contents. Neither thread may be using the queue. A zeroed queue is an empty one.
bool queue_grow(Queue *queue, uint32_t capacity);
void queue_free(Queue *queue);

bool queue_push(Queue *queue, const Record *record);
bool queue_pop(Queue *queue, Record *record);
bool queue_is_empty(Queue *queue);
