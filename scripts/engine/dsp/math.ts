// Scalar helpers. Math.min and Math.max pay for their handling of NaN and -0, while these are
// single instructions.

/** Returns the smaller of two integers. @inline */
export function fewer(a: i32, b: i32): i32 {
  if (a < b) return a;
  return b;
}

/** @inline */
export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

/** @inline */
export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

/** Returns `low` if `x` is NaN. @inline */
export function clamp(x: f64, low: f64, high: f64): f64 {
  return lesser(greater(x, low), high);
}

/** @inline */
export function mix(from: f64, to: f64, amount: f64): f64 {
  return from + (to - from) * amount;
}

/** Returns the fractional part, from 0 up to 1. @inline */
export function wrap(cycles: f64): f64 {
  return cycles - Math.floor(cycles);
}

/** A filter state below this has decayed to nothing, and one above its reciprocal has blown up. */
export const SMALLEST_STATE: f64 = 1e-20;

/**
 * Zeroes a filter state that has decayed or blown up, so that no denormal number or NaN stays in a
 * feedback loop. @inline
 */
export function flush(state: f64): f64 {
  const size = Math.abs(state);
  return size > SMALLEST_STATE && size < 1.0 / SMALLEST_STATE ? state : 0.0;
}

/** @inline */
export function exp2(octaves: f64): f64 {
  return Math.exp(octaves * Math.LN2);
}

export function noteToHertz(note: f64): f64 {
  return 440.0 * exp2((note - 69.0) / 12.0);
}

export function hertzToNote(hertz: f64): f64 {
  return 69.0 + 12.0 * Math.log2(hertz / 440.0);
}
