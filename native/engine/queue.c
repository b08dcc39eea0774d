#include "queue.h"

#include <stdlib.h>

bool queue_grow(Queue *queue, uint32_t capacity) {
  if (capacity < queue->slots) return true;
  Record *records = malloc((capacity + 1) * sizeof(Record));
  if (!records) return false;
  uint32_t count = 0;
  while (queue_pop(queue, &records[count])) count++;
  free(queue->records);
  queue->records = records;
  queue->slots = capacity + 1;
  queue->head = 0;
  queue->tail = count;
  return true;
}

void queue_free(Queue *queue) { free(queue->records); }

bool queue_push(Queue *queue, const Record *record) {
  if (!queue->slots) return false;
  uint32_t tail = atomic_load_explicit(&queue->tail, memory_order_relaxed);
  uint32_t next = (tail + 1) % queue->slots;
  if (next == atomic_load_explicit(&queue->head, memory_order_acquire)) return false;
  queue->records[tail] = *record;
  atomic_store_explicit(&queue->tail, next, memory_order_release);
  return true;
}

bool queue_pop(Queue *queue, Record *record) {
  uint32_t head = atomic_load_explicit(&queue->head, memory_order_relaxed);
  if (head == atomic_load_explicit(&queue->tail, memory_order_acquire)) return false;
  *record = queue->records[head];
  atomic_store_explicit(&queue->head, (head + 1) % queue->slots, memory_order_release);
  return true;
}

bool queue_is_empty(Queue *queue) { return queue->head == queue->tail; }
