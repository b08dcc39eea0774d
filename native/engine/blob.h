// Bytes that never change, shared between threads.
#pragma once

#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  _Atomic int references;
  size_t size;
  uint8_t bytes[];
} Blob;

// A copy of the bytes. NULL if memory is short.
Blob *blob_new(const void *bytes, size_t size);
void blob_release(Blob *blob);

// What an engine is built from: see `Part` in scripts/engine/protocol.ts. It owns its blobs.
typedef struct {
  int count;
  Blob *blobs[];
} Parts;

// Has room for `capacity` blobs. NULL if memory is short.
Parts *parts_new(int capacity);
void parts_add(Parts *parts, Blob *blob);
void parts_free(Parts *parts);
