#include "wasm-rt.h"

#include <stdatomic.h>

#include "../platform.h"

#define PAGE_BYTES 65536
#define SYSTEM_PAGE_BYTES 4096
#define MAX_PAGES 32768
#define MAX_KEPT_PAGES 4
#define KEPT_OF_EACH_SIZE 16

// Small memories that were freed are kept here, by their number of pages. The allocator would often return
// them to the system, and mapping them again makes starting a sound ten times as slow.
static _Atomic(uint8_t *) kept[MAX_KEPT_PAGES + 1][KEPT_OF_EACH_SIZE];

static size_t block_bytes(uint64_t pages) { return pages * PAGE_BYTES + WASM_RT_SPARE_BYTES; }

static uint8_t *take_kept(uint64_t pages) {
  for (int i = 0; pages <= MAX_KEPT_PAGES && i < KEPT_OF_EACH_SIZE; i++) {
    uint8_t *data = kept[pages][i] ? atomic_exchange(&kept[pages][i], NULL) : NULL;
    if (data) return data;
  }
  return NULL;
}

void wasm_rt_allocate_memory(wasm_rt_memory_t *memory, uint64_t pages, uint64_t max_pages, bool is64,
                             uint32_t page_bytes) {
  (void)max_pages, (void)is64, (void)page_bytes;
  *memory = (wasm_rt_memory_t){0};
  if (wasm_rt_grow_memory(memory, pages) != 0) wasm_rt_trap(WASM_RT_TRAP_UNREACHABLE);
}

// This skips runs of zeros, so pages that are never used cost neither memory nor time.
static uint8_t *copy_of(const wasm_rt_memory_t *memory, uint64_t pages, uint64_t bytes) {
  static const uint8_t empty[1024];
  uint8_t *data = pages <= MAX_PAGES ? platform_allocate_zeros(block_bytes(pages)) : NULL;
  for (uint64_t at = 0; data && at < bytes; at += sizeof(empty)) {
    const uint8_t *part = memory->data + at;
    if (memcmp(part, empty, sizeof(empty))) memcpy(data + at, part, sizeof(empty));
  }
  return data;
}

bool wasm_rt_clone_memory(wasm_rt_memory_t *memory, uint64_t used_bytes) {
  uint8_t *data = take_kept(memory->pages);
  memory->data = data ? memcpy(data, memory->data, used_bytes) : copy_of(memory, memory->pages, used_bytes);
  return memory->data != NULL;
}

void wasm_rt_map_memory(wasm_rt_memory_t *memory, uint64_t bytes) {
  volatile uint8_t *data = memory->data;
  for (uint64_t at = 0; at < bytes && at < memory->size; at += SYSTEM_PAGE_BYTES) data[at] = data[at];
}

uint64_t wasm_rt_grow_memory(wasm_rt_memory_t *memory, uint64_t pages) {
  uint64_t old_pages = memory->pages, new_pages = old_pages + pages;
  uint8_t *data = copy_of(memory, new_pages, memory->size);
  if (!data) return UINT64_MAX;
  platform_free_zeros(memory->data, block_bytes(old_pages));
  *memory = (wasm_rt_memory_t){.data = data, .size = new_pages * PAGE_BYTES, .pages = new_pages};
  return old_pages;
}

void wasm_rt_free_memory(wasm_rt_memory_t *memory) {
  uint8_t *data = memory->data;
  for (int i = 0; data && memory->pages <= MAX_KEPT_PAGES && i < KEPT_OF_EACH_SIZE; i++) {
    data = atomic_exchange(&kept[memory->pages][i], data);
  }
  platform_free_zeros(data, block_bytes(memory->pages));
}

void wasm_rt_free_kept(void) {
  for (uint64_t pages = 0; pages <= MAX_KEPT_PAGES; pages++) {
    for (uint8_t *data; (data = take_kept(pages));) platform_free_zeros(data, block_bytes(pages));
  }
}
