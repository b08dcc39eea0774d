// WebAssembly's vector instructions as wasm2c names them: those that scripts/engine/dsp/vector.ts
// uses. GCC and Clang turn their own vector types into SSE, NEON or WebAssembly.
#pragma once

#include <stdint.h>

#ifdef __SSE4_1__
#include <smmintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#else
#include <wasm_simd128.h>
#endif

typedef float v128 __attribute__((vector_size(16)));
typedef int32_t i32x4 __attribute__((vector_size(16)));
typedef uint32_t u32x4 __attribute__((vector_size(16)));
typedef uint64_t u64x2 __attribute__((vector_size(16)));
typedef uint8_t u8x16 __attribute__((vector_size(16)));

#define AS(Type, a, operator, b) ((v128)((Type)(a) operator(Type)(b)))

#define v128_const(...) ((v128)(u8x16){__VA_ARGS__})
#define simde_wasm_v128_and(a, b) AS(u32x4, a, &, b)
#define simde_wasm_v128_or(a, b) AS(u32x4, a, |, b)
#define simde_wasm_v128_xor(a, b) AS(u32x4, a, ^, b)
// Every shuffle of the engine moves whole 32-bit elements, so the index of each element's first byte is
// enough.
#define v128_i8x16_shuffle(x, y, a, a1, a2, a3, b, b1, b2, b3, c, c1, c2, c3, d, d1, d2, d3) \
  __builtin_shufflevector(x, y, (a) / 4, (b) / 4, (c) / 4, (d) / 4)

#define simde_wasm_f32x4_add(a, b) ((a) + (b))
#define simde_wasm_f32x4_sub(a, b) ((a) - (b))
#define simde_wasm_f32x4_mul(a, b) ((a) * (b))
#define simde_wasm_f32x4_div(a, b) ((a) / (b))
#define simde_wasm_f32x4_lt(a, b) ((v128)((a) < (b)))
#define simde_wasm_f32x4_abs(a) ((v128)((u32x4)(a) & 0x7fffffffu))
#define simde_wasm_f32x4_splat(x) ((v128){x, x, x, x})
#define simde_wasm_f32x4_convert_i32x4(a) __builtin_convertvector((i32x4)(a), v128)
#define v128_f32x4_extract_lane(a, lane) ((a)[lane])
#define v128_f32x4_replace_lane(a, lane, x) ({ v128 lanes = (a); lanes[lane] = (x); lanes; })

#define simde_wasm_i32x4_add(a, b) AS(u32x4, a, +, b)
#define simde_wasm_i32x4_sub(a, b) AS(u32x4, a, -, b)
#define simde_wasm_i32x4_mul(a, b) AS(u32x4, a, *, b)
#define simde_wasm_i32x4_shl(a, bits) ((v128)((u32x4)(a) << ((bits) & 31)))
#define simde_wasm_u32x4_shr(a, bits) ((v128)((u32x4)(a) >> ((bits) & 31)))
#define simde_wasm_i32x4_splat(x) ((v128)(u32x4){x, x, x, x})
#define v128_i32x4_replace_lane(a, lane, x) ({ u32x4 lanes = (u32x4)(a); lanes[lane] = (x); (v128)lanes; })
#define v128_i32x4_extract_lane(a, lane) (((u32x4)(a))[lane])

#define simde_wasm_i64x2_add(a, b) AS(u64x2, a, +, b)
#define simde_wasm_i64x2_make(a, b) ((v128)(u64x2){a, b})
#define simde_wasm_i64x2_splat(x) ((v128)(u64x2){x, x})
#define v128_i64x2_replace_lane(a, lane, x) ({ u64x2 lanes = (u64x2)(a); lanes[lane] = (x); (v128)lanes; })

// pmin and pmax give `a` if either is NaN.
#ifdef __SSE4_1__
#define simde_wasm_f32x4_pmin(a, b) _mm_min_ps(b, a)
#define simde_wasm_f32x4_pmax(a, b) _mm_max_ps(b, a)
#define simde_wasm_f32x4_sqrt(a) _mm_sqrt_ps(a)
#define simde_wasm_f32x4_floor(a) _mm_floor_ps(a)
#define simde_wasm_f32x4_nearest(a) _mm_round_ps(a, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC)
#define v128_i32x4_bitmask(a) _mm_movemask_ps(a)
#elif defined(__aarch64__)
#define simde_wasm_f32x4_pmin(a, b) vbslq_f32(vcltq_f32(b, a), b, a)
#define simde_wasm_f32x4_pmax(a, b) vbslq_f32(vcltq_f32(a, b), b, a)
#define simde_wasm_f32x4_sqrt(a) vsqrtq_f32(a)
#define simde_wasm_f32x4_floor(a) vrndmq_f32(a)
#define simde_wasm_f32x4_nearest(a) vrndnq_f32(a)
#define v128_i32x4_bitmask(a) vaddvq_u32((uint32x4_t)(((i32x4)(a) >> 31) & (i32x4){1, 2, 4, 8}))
#else
#define simde_wasm_f32x4_pmin(a, b) ((v128)wasm_f32x4_pmin((v128_t)(a), (v128_t)(b)))
#define simde_wasm_f32x4_pmax(a, b) ((v128)wasm_f32x4_pmax((v128_t)(a), (v128_t)(b)))
#define simde_wasm_f32x4_sqrt(a) ((v128)wasm_f32x4_sqrt((v128_t)(a)))
#define simde_wasm_f32x4_floor(a) ((v128)wasm_f32x4_floor((v128_t)(a)))
#define simde_wasm_f32x4_nearest(a) ((v128)wasm_f32x4_nearest((v128_t)(a)))
#define v128_i32x4_bitmask(a) wasm_i32x4_bitmask((v128_t)(a))
#endif

// tools/build/engine.ts has put a bounds check on each address.
#define DEFINE_VECTOR_LOAD(name, Type, expression)                                \
  static inline v128 name##_unchecked(wasm_rt_memory_t *memory, uint64_t address) { \
    Type value;                                                                   \
    __builtin_memcpy(&value, memory->data + address, sizeof(value));              \
    return expression;                                                            \
  }

DEFINE_VECTOR_LOAD(v128_load, v128, value)
DEFINE_VECTOR_LOAD(v128_load32_splat, float, simde_wasm_f32x4_splat(value))
DEFINE_VECTOR_LOAD(v128_load64_zero, uint64_t, ((v128)(u64x2){value, 0}))

static inline void v128_store_unchecked(wasm_rt_memory_t *memory, uint64_t address, v128 value) {
  __builtin_memcpy(memory->data + address, &value, sizeof(value));
}
