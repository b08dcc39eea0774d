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
  // A blob that borrows its bytes calls this with `owner` when it is freed, on any thread.
  void (*give_back)(void *owner);
  _Alignas(8) uint8_t owner[];
} Blob;

// Copies the bytes into a new blob. Returns NULL if memory is short.
Blob *blob_new(const void *bytes, size_t size);
// Makes a read-only blob that borrows the bytes, and keeps a copy of `owner` to give them back with. Returns
// NULL if memory is short.
Blob *blob_borrow(const void *bytes, size_t size, const void *owner, size_t owner_size, void (*give_back)(void *));
Blob *blob_retain(Blob *blob);
// This accepts NULL.
void blob_release(Blob *blob);

// These access one double atomically, so one thread may store while others load. They return false if the
// word lies outside the blob.
bool blob_load(const Blob *blob, size_t word, double *value);
bool blob_store(Blob *blob, size_t word, double value);

// What an engine is built from: see `Part` in scripts/engine/protocol.ts. It holds on to its blobs.
typedef struct {
  _Atomic int references;
  int count;
  Blob *blobs[];
} Parts;

// Makes an empty list with room for `capacity` blobs. Returns NULL if memory is short.
Parts *parts_new(int capacity);
void parts_add(Parts *parts, Blob *blob);
// Both of these accept NULL.
Parts *parts_retain(Parts *parts);
void parts_release(Parts *parts);
