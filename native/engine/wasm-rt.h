// What wasm2c's output asks of its embedder. By default, WABT's own runtime
// installs a SIGSEGV handler and reserves gigabytes for each instance, which an addon must not do.
// Here memory is a plain block, and the generated code checks every access against its size.
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#define LIKELY(x) __builtin_expect(!!(x), 1)
#define UNLIKELY(x) __builtin_expect(!!(x), 0)
#define wasm_rt_is_initialized() true

typedef enum {
  WASM_RT_TRAP_OOB = 1,
  WASM_RT_TRAP_INT_OVERFLOW,
  WASM_RT_TRAP_DIV_BY_ZERO,
  WASM_RT_TRAP_INVALID_CONVERSION,
  WASM_RT_TRAP_UNREACHABLE,
  WASM_RT_TRAP_CALL_INDIRECT,
} wasm_rt_trap_t;

// The generated code tests for NaN before it rounds, only to fix a NaN's bit pattern. The engine does not
// need that.
#undef isnan
#define isnan(x) false

#define wasm_rt_memcpy __builtin_memcpy

typedef struct {
  uint8_t *data;
  uint64_t size, pages;
} wasm_rt_memory_t;

__attribute__((noreturn, cold)) void wasm_rt_trap(wasm_rt_trap_t trap);

// An access may lie this far past an address that was checked, and so past the memory's end.
#define WASM_RT_SPARE_BYTES 1024

static inline uint64_t wasm_rt_checked(const wasm_rt_memory_t *memory, uint32_t address) {
  // Reading the base before the check lets the compiler move that read out of a loop.
  if (!memory->data) __builtin_unreachable();
  if (UNLIKELY(address >= memory->size)) wasm_rt_trap(WASM_RT_TRAP_OOB);
  return address;
}

void wasm_rt_allocate_memory(wasm_rt_memory_t *memory, uint64_t pages, uint64_t max_pages, bool is64,
                             uint32_t page_bytes);
uint64_t wasm_rt_grow_memory(wasm_rt_memory_t *memory, uint64_t pages);
void wasm_rt_free_memory(wasm_rt_memory_t *memory);
// The functions below are Timbrel's own. This one makes a memory that may hold anything, and has the system map
// its first `mapped_bytes` now. Returns false if memory is short.
bool wasm_rt_new_memory(wasm_rt_memory_t *memory, uint64_t bytes, uint64_t mapped_bytes);
// Frees the memories that are kept for later clones.
void wasm_rt_free_kept(void);

// The engine has no tables, but wasm2c's preamble names their types.
typedef enum { WASM_RT_I32, WASM_RT_I64, WASM_RT_F32, WASM_RT_F64, WASM_RT_V128 } wasm_rt_type_t;
typedef const char *wasm_rt_func_type_t;
typedef void (*wasm_rt_function_ptr_t)(void);
typedef void *wasm_rt_tailcallee_t, *wasm_rt_externref_t;
typedef struct {
  wasm_rt_func_type_t func_type;
  wasm_rt_function_ptr_t func;
  wasm_rt_tailcallee_t func_tailcallee;
  void *module_instance;
} wasm_rt_funcref_t;
typedef struct {
  wasm_rt_funcref_t *data;
  uint32_t size;
} wasm_rt_funcref_table_t;
typedef struct {
  wasm_rt_externref_t *data;
  uint32_t size;
} wasm_rt_externref_table_t;
#define wasm_rt_funcref_null_value ((wasm_rt_funcref_t){0})
#define wasm_rt_externref_null_value NULL
