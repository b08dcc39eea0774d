// Bytes that are shared between threads. They never change, except by `blob_store`.
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
  _Atomic int references;
  size_t size;
  uint8_t *bytes;
  // For bytes that are borrowed. It is called with `owner` when the blob is freed, on any thread.
  void (*give_back)(void *owner);
  _Alignas(8) uint8_t owner[];
} Blob;

// A copy of the bytes. NULL if memory is short.
Blob *blob_new(const void *bytes, size_t size);
// Borrows the bytes, and keeps a copy of `owner`. They are never stored to. NULL if memory is short.
Blob *blob_borrow(const void *bytes, size_t size, const void *owner, size_t owner_size, void (*give_back)(void *));
void blob_release(Blob *blob);

// Each takes one double atomically, so a thread may store while others load. False if it lies outside.
bool blob_load(const Blob *blob, size_t word, double *value);
bool blob_store(Blob *blob, size_t word, double value);

// What an engine is built from: see `Part` in scripts/engine/protocol.ts. It holds on to its blobs.
typedef struct {
  _Atomic int references;
  int count;
  Blob *blobs[];
} Parts;

// Has room for `capacity` blobs. NULL if memory is short.
Parts *parts_new(int capacity);
void parts_add(Parts *parts, Blob *blob);
// Both accept NULL.
Parts *parts_retain(Parts *parts);
void parts_release(Parts *parts);
