#include "blob.h"

#include <stdlib.h>
#include <string.h>

Blob *blob_new(const void *bytes, size_t size) {
  Blob *blob = malloc(sizeof(Blob) + size);
  if (!blob) return NULL;
  atomic_init(&blob->references, 1);
  blob->size = size;
  if (size) memcpy(blob->bytes, bytes, size);
  return blob;
}

void blob_release(Blob *blob) {
  if (--blob->references == 0) free(blob);
}

Parts *parts_new(int capacity) { return calloc(1, sizeof(Parts) + (size_t)capacity * sizeof(Blob *)); }

void parts_add(Parts *parts, Blob *blob) {
  blob->references++;
  parts->blobs[parts->count++] = blob;
}

void parts_free(Parts *parts) {
  for (int i = 0; parts && i < parts->count; i++) blob_release(parts->blobs[i]);
  free(parts);
}
