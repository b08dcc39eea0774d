#include "blob.h"

#include <stdlib.h>
#include <string.h>

Blob *blob_borrow(const void *bytes, size_t size, const void *owner, size_t owner_size, void (*give_back)(void *)) {
  Blob *blob = malloc(sizeof(Blob) + owner_size);
  if (!blob) return NULL;
  atomic_init(&blob->references, 1);
  blob->size = size;
  blob->bytes = (uint8_t *)bytes;
  blob->give_back = give_back;
  if (owner_size) memcpy(blob->owner, owner, owner_size);
  return blob;
}

Blob *blob_new(const void *bytes, size_t size) {
  Blob *blob = blob_borrow(NULL, size, bytes, size, NULL);
  if (blob) blob->bytes = blob->owner;
  return blob;
}

Blob *blob_retain(Blob *blob) {
  blob->references++;
  return blob;
}

void blob_release(Blob *blob) {
  if (!blob || --blob->references > 0) return;
  if (blob->give_back) blob->give_back(blob->owner);
  free(blob);
}

bool blob_load(const Blob *blob, size_t word, double *value) {
  if (word >= blob->size / sizeof(double)) return false;
  *value = atomic_load_explicit((_Atomic double *)blob->bytes + word, memory_order_acquire);
  return true;
}

bool blob_store(Blob *blob, size_t word, double value) {
  if (blob->give_back || word >= blob->size / sizeof(double)) return false;
  atomic_store_explicit((_Atomic double *)blob->bytes + word, value, memory_order_release);
  return true;
}

Parts *parts_new(int capacity) {
  Parts *parts = calloc(1, sizeof(Parts) + (size_t)capacity * sizeof(Blob *));
  return parts_retain(parts);
}

void parts_add(Parts *parts, Blob *blob) {
  blob->references++;
  parts->blobs[parts->count++] = blob;
}

Parts *parts_retain(Parts *parts) {
  if (parts) parts->references++;
  return parts;
}

void parts_release(Parts *parts) {
  if (!parts || --parts->references > 0) return;
  for (int i = 0; i < parts->count; i++) blob_release(parts->blobs[i]);
  free(parts);
}
