#include "wasm-rt.h"

#include <stdatomic.h>
#include <stdlib.h>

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

bool wasm_rt_new_memory(wasm_rt_memory_t *memory, uint64_t bytes, uint64_t mapped_bytes) {
  uint64_t pages = (bytes + PAGE_BYTES - 1) / PAGE_BYTES;
  uint8_t *data = take_kept(pages);
  if (!data && pages <= MAX_PAGES) data = malloc(block_bytes(pages));
  *memory = (wasm_rt_memory_t){.data = data, .size = pages * PAGE_BYTES, .pages = pages};
  for (uint64_t at = 0; data && at < mapped_bytes; at += SYSTEM_PAGE_BYTES) ((volatile uint8_t *)data)[at] = 0;
  return data != NULL;
}

// Only the module's static data counts on starting as zeros.
void wasm_rt_allocate_memory(wasm_rt_memory_t *memory, uint64_t pages, uint64_t max_pages, bool is64,
                             uint32_t page_bytes) {
  (void)max_pages, (void)is64, (void)page_bytes;
  if (!wasm_rt_new_memory(memory, pages * PAGE_BYTES, 0)) wasm_rt_trap(WASM_RT_TRAP_UNREACHABLE);
  memset(memory->data, 0, memory->size);
}

uint64_t wasm_rt_grow_memory(wasm_rt_memory_t *memory, uint64_t pages) {
  wasm_rt_memory_t old = *memory, grown;
  if (!wasm_rt_new_memory(&grown, old.size + pages * PAGE_BYTES, 0)) return UINT64_MAX;
  memcpy(grown.data, old.data, old.size);
  wasm_rt_free_memory(memory);
  *memory = grown;
  return old.pages;
}

void wasm_rt_free_memory(wasm_rt_memory_t *memory) {
  uint8_t *data = memory->data;
  for (int i = 0; data && memory->pages <= MAX_KEPT_PAGES && i < KEPT_OF_EACH_SIZE; i++) {
    data = atomic_exchange(&kept[memory->pages][i], data);
  }
  free(data);
}

void wasm_rt_free_kept(void) {
  for (uint64_t pages = 0; pages <= MAX_KEPT_PAGES; pages++) {
    for (uint8_t *data; (data = take_kept(pages));) free(data);
  }
}
