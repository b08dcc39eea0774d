// SIMD vectors of four 32-bit elements, which usually hold four consecutive frames. Only operations
// that give the same bits on SSE, NEON and WebAssembly are here. native/engine/wasm-simd.h has the
// C for each.

import { addressOf, type Floats } from "../buffers";

/** Four floats, the earliest frame first. */
export type Vector = v128;
/** The result of a comparison: all bits are set in the elements where it holds. */
export type Mask = v128;
/** Four 32-bit integers. */
export type Integers = v128;

export const VECTOR_LENGTH: i32 = 4;

/** @inline */
export function all(value: f64): Vector {
  return f32x4.splat(value as f32);
}

/** @inline */
export function vector(a: f64, b: f64, c: f64, d: f64): Vector {
  return f32x4(a as f32, b as f32, c as f32, d as f32);
}

/** Returns `first`, `first` + 1, `first` + 2 and `first` + 3. @inline */
export function countFrom(first: f64): Vector {
  return add(all(first), vector(0, 1, 2, 3));
}

/** @inline */
export function load(buffer: Floats, index: i32): Vector {
  return v128.load(addressOf(buffer) + ((index as usize) << 2));
}

/** Loads two floats, and sets the other two elements to zero. @inline */
export function loadPair(buffer: Floats, index: i32): Vector {
  return v128.load64_zero(addressOf(buffer) + ((index as usize) << 2));
}

/** @inline */
export function store(buffer: Floats, index: i32, value: Vector): void {
  v128.store(addressOf(buffer) + ((index as usize) << 2), value);
}

/** @inline */
export function add(a: Vector, b: Vector): Vector {
  return f32x4.add(a, b);
}

/** @inline */
export function sub(a: Vector, b: Vector): Vector {
  return f32x4.sub(a, b);
}

/** @inline */
export function mul(a: Vector, b: Vector): Vector {
  return f32x4.mul(a, b);
}

/** @inline */
export function div(a: Vector, b: Vector): Vector {
  return f32x4.div(a, b);
}

/** Returns a × b + c. It is not fused, so that every processor rounds alike. @inline */
export function mulAdd(a: Vector, b: Vector, c: Vector): Vector {
  return add(mul(a, b), c);
}

/** @inline */
export function lerp(from: Vector, to: Vector, amount: Vector): Vector {
  return mulAdd(sub(to, from), amount, from);
}

/** @inline */
export function abs(x: Vector): Vector {
  return f32x4.abs(x);
}

/** @inline */
export function sqrt(x: Vector): Vector {
  return f32x4.sqrt(x);
}

/** @inline */
export function floor(x: Vector): Vector {
  return f32x4.floor(x);
}

/** @inline */
export function nearest(x: Vector): Vector {
  return f32x4.nearest(x);
}

/** Returns the smaller of the two, or `limit` where `x` is NaN. @inline */
export function atMost(x: Vector, limit: Vector): Vector {
  return f32x4.pmin(limit, x);
}

/** Returns the larger of the two, or `limit` where `x` is NaN. @inline */
export function atLeast(x: Vector, limit: Vector): Vector {
  return f32x4.pmax(limit, x);
}

/** Clamps `x`. An element that is NaN becomes `low`. @inline */
export function within(x: Vector, low: f64, high: f64): Vector {
  return atMost(atLeast(x, all(low)), all(high));
}

/** @inline */
export function isBelow(a: Vector, b: Vector): Mask {
  return f32x4.lt(a, b);
}

/** Keeps the elements of `x` where `mask` is set, and zeroes the others. @inline */
export function where(mask: Mask, x: Vector): Vector {
  return v128.and(mask, x);
}

/** @inline */
export function any(mask: Mask): bool {
  return i32x4.bitmask(mask) !== 0;
}

/** @inline */
export function every(mask: Mask): bool {
  return i32x4.bitmask(mask) === 15;
}

/** Negates the elements of `x` where `sign` is negative. @inline */
export function withSign(x: Vector, sign: Vector): Vector {
  return v128.xor(x, v128.and(sign, all(-0.0)));
}

/** @inline */
export function first(x: Vector): f32 {
  return f32x4.extract_lane(x, 0);
}

/** @inline */
export function second(x: Vector): f32 {
  return f32x4.extract_lane(x, 1);
}

/** @inline */
export function elementAt(x: Vector, index: i32): f32 {
  if (index < 2) return index === 0 ? first(x) : second(x);
  return index === 2 ? f32x4.extract_lane(x, 2) : f32x4.extract_lane(x, 3);
}

/** Copies the last element into all four. @inline */
export function latest(x: Vector): Vector {
  return f32x4.shuffle(x, x, 3, 3, 3, 3);
}

/** Copies one element into all four. @inline */
export function spread(x: Vector, element: i32): Vector {
  if (element === 0) return f32x4.shuffle(x, x, 0, 0, 0, 0);
  if (element === 1) return f32x4.shuffle(x, x, 1, 1, 1, 1);
  return element === 2 ? f32x4.shuffle(x, x, 2, 2, 2, 2) : latest(x);
}

/** Gathers the same element of four vectors, which is one column of their transposition. @inline */
export function column(a: Vector, b: Vector, c: Vector, d: Vector, element: i32): Vector {
  const ab = element < 2 ? zipEarly(a, b) : zipLate(a, b);
  const cd = element < 2 ? zipEarly(c, d) : zipLate(c, d);
  return (element & 1) === 0 ? earlyHalves(ab, cd) : lateHalves(ab, cd);
}

/** Delays `x` by one frame. `before` holds the four frames that came before it. @inline */
export function oneBefore(before: Vector, x: Vector): Vector {
  return f32x4.shuffle(before, x, 3, 4, 5, 6);
}

/** @inline */
export function twoBefore(before: Vector, x: Vector): Vector {
  return f32x4.shuffle(before, x, 2, 3, 4, 5);
}

/** @inline */
export function threeBefore(before: Vector, x: Vector): Vector {
  return f32x4.shuffle(before, x, 1, 2, 3, 4);
}

/** Returns a0, b0, a1, b1. @inline */
export function zipEarly(a: Vector, b: Vector): Vector {
  return f32x4.shuffle(a, b, 0, 4, 1, 5);
}

/** Returns a2, b2, a3, b3. @inline */
export function zipLate(a: Vector, b: Vector): Vector {
  return f32x4.shuffle(a, b, 2, 6, 3, 7);
}

/** Returns a0, a1, b0, b1. @inline */
export function earlyHalves(a: Vector, b: Vector): Vector {
  return f32x4.shuffle(a, b, 0, 1, 4, 5);
}

/** Returns a2, a3, b2, b3. @inline */
export function lateHalves(a: Vector, b: Vector): Vector {
  return f32x4.shuffle(a, b, 2, 3, 6, 7);
}

/** @inline */
export function sumOf(x: Vector): f32 {
  const halves = add(x, lateHalves(x, x));
  return first(halves) + second(halves);
}

/** @inline */
export function largestOf(x: Vector): f32 {
  const halves = atLeast(x, lateHalves(x, x));
  return first(atLeast(halves, all(second(halves) as f64)));
}

/** @inline */
export function allIntegers(value: i32): Integers {
  return i32x4.splat(value);
}

/** @inline */
export function integers(a: i32, b: i32, c: i32, d: i32): Integers {
  return i32x4(a, b, c, d);
}

/** The sum wraps round on overflow. @inline */
export function addIntegers(a: Integers, b: Integers): Integers {
  return i32x4.add(a, b);
}

/** The product wraps round on overflow. @inline */
export function mulIntegers(a: Integers, b: Integers): Integers {
  return i32x4.mul(a, b);
}

/** @inline */
export function subIntegers(a: Integers, b: Integers): Integers {
  return i32x4.sub(a, b);
}

/** @inline */
export function shiftLeft(x: Integers, bits: i32): Integers {
  return i32x4.shl(x, bits);
}

/** This is a logical shift, which fills with zeros. @inline */
export function shiftRight(x: Integers, bits: i32): Integers {
  return i32x4.shr_u(x, bits);
}

/** @inline */
export function toFloats(x: Integers): Vector {
  return f32x4.convert_i32x4_s(x);
}

/**
 * Converts whole numbers from 0 up to 2²² to integers. Adding 2²³ puts a float's units in its
 * lowest bits. @inline
 */
export function indicesOf(whole: Vector): Integers {
  return subIntegers(add(whole, all(8388608.0)), all(8388608.0));
}

/** @inline */
export function indexAt(x: Integers, element: i32): i32 {
  if (element < 2) return element === 0 ? i32x4.extract_lane(x, 0) : i32x4.extract_lane(x, 1);
  return element === 2 ? i32x4.extract_lane(x, 2) : i32x4.extract_lane(x, 3);
}

/** Reads `table` at `positions`, from 0 up to 2²², with linear interpolation. @inline */
export function interpolate(table: Floats, positions: Vector): Vector {
  const whole = floor(positions);
  const index = indicesOf(whole);
  const early = zipEarly(
    loadPair(table, i32x4.extract_lane(index, 0)),
    loadPair(table, i32x4.extract_lane(index, 1)),
  );
  const late = zipEarly(
    loadPair(table, i32x4.extract_lane(index, 2)),
    loadPair(table, i32x4.extract_lane(index, 3)),
  );
  return lerp(earlyHalves(early, late), lateHalves(early, late), sub(positions, whole));
}

/** Two 64-bit integers. */
export type Wide = v128;

/** @inline */
export function wide(a: i64, b: i64): Wide {
  return i64x2(a, b);
}

/** The sum wraps round on overflow. @inline */
export function addWide(a: Wide, b: Wide): Wide {
  return i64x2.add(a, b);
}

/** @inline */
export function upperHalves(early: Wide, late: Wide): Integers {
  return f32x4.shuffle(early, late, 1, 3, 5, 7);
}
