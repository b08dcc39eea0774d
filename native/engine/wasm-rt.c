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

// With calloc, and no zeros copied, pages that are never used cost neither memory nor time.
static uint8_t *copy_of(const wasm_rt_memory_t *memory, uint64_t pages) {
  static const uint8_t empty[1024];
  uint8_t *data = pages <= MAX_PAGES ? calloc(pages * PAGE_BYTES + WASM_RT_SPARE_BYTES, 1) : NULL;
  for (uint64_t at = 0; data && at < memory->size; at += sizeof(empty)) {
    const uint8_t *part = memory->data + at;
    if (memcmp(part, empty, sizeof(empty))) memcpy(data + at, part, sizeof(empty));
  }
  return data;
}

bool wasm_rt_clone_memory(wasm_rt_memory_t *memory) {
  memory->data = copy_of(memory, memory->pages);
  return memory->data != NULL;
}

uint64_t wasm_rt_grow_memory(wasm_rt_memory_t *memory, uint64_t pages) {
  uint64_t old_pages = memory->pages, new_pages = old_pages + pages;
  uint8_t *data = copy_of(memory, new_pages);
  if (!data) return UINT64_MAX;
  free(memory->data);
  *memory = (wasm_rt_memory_t){.data = data, .size = new_pages * PAGE_BYTES, .pages = new_pages};
  return old_pages;
}

void wasm_rt_free_memory(wasm_rt_memory_t *memory) { free(memory->data); }
