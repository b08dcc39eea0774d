#include "wasm-rt.h"

#include <stdlib.h>

#define PAGE_BYTES 65536
#define MAX_PAGES 32768

void wasm_rt_allocate_memory(wasm_rt_memory_t *memory, uint64_t pages, uint64_t max_pages, bool is64,
                             uint32_t page_bytes) {
  (void)max_pages, (void)is64, (void)page_bytes;
  *memory = (wasm_rt_memory_t){0};
  if (wasm_rt_grow_memory(memory, pages) != 0) wasm_rt_trap(WASM_RT_TRAP_UNREACHABLE);
}

// calloc rather than realloc and memset: pages that are never touched then cost nothing.
uint64_t wasm_rt_grow_memory(wasm_rt_memory_t *memory, uint64_t pages) {
  uint64_t old_pages = memory->pages, new_pages = old_pages + pages;
  uint8_t *data = new_pages <= MAX_PAGES ? calloc(new_pages, PAGE_BYTES) : NULL;
  if (!data) return UINT64_MAX;
  if (memory->data) memcpy(data, memory->data, memory->size);
  free(memory->data);
  *memory = (wasm_rt_memory_t){.data = data, .size = new_pages * PAGE_BYTES, .pages = new_pages};
  return old_pages;
}

void wasm_rt_free_memory(wasm_rt_memory_t *memory) { free(memory->data); }
