// Math.min and Math.max pay for their handling of NaN and -0; these are single instructions.

/** @inline */
export function lesser(a: f64, b: f64): f64 {
  return a < b ? a : b;
}

/** @inline */
export function greater(a: f64, b: f64): f64 {
  return a > b ? a : b;
}

/** NaN gives `low`. @inline */
export function clamp(x: f64, low: f64, high: f64): f64 {
  return lesser(greater(x, low), high);
}

/** @inline */
export function mix(from: f64, to: f64, amount: f64): f64 {
  return from + (to - from) * amount;
}

/** From 0 to 1 with no corner at either end. @inline */
export function smoothstep(x: f64): f64 {
  return x * x * (3.0 - 2.0 * x);
}

/** The fractional part, from 0 up to 1. @inline */
export function wrap(cycles: f64): f64 {
  return cycles - Math.floor(cycles);
}

/** The same point of the cycle, from -1/2 up to 1/2. @inline */
export function centre(cycles: f64): f64 {
  return cycles - Math.floor(cycles + 0.5);
}

/** Zero for a state that has died away or blown up, so no denormal or NaN stays in a loop. @inline */
export function flush(state: f64): f64 {
  const size = Math.abs(state);
  return size > 1e-20 && size < 1e20 ? state : 0.0;
}

/** sin(2πx) for |x| ≤ 1/2: a least-squares polynomial, within 1.1e-7 and exact at the zeros. @inline */
export function sine(cycles: f64): f64 {
  const x2 = cycles * cycles;
  const x4 = x2 * x2;
  const low = 25.13273042 - 64.83468552 * x2;
  const high = 67.04401211 - 38.12418001 * x2 + 12.23593023 * x4;
  return cycles * (0.25 - x2) * (low + x4 * high);
}

/** cos(2πx), for any x. @inline */
export function cosine(cycles: f64): f64 {
  return sine(centre(cycles + 0.25));
}

/** @inline */
export function exp2(octaves: f64): f64 {
  return Math.exp(octaves * Math.LN2);
}

/** The cubic through `y1` (at 0) and `y2` (at 1), with slopes from their neighbours. @inline */
export function hermite(y0: f64, y1: f64, y2: f64, y3: f64, x: f64): f64 {
  const cubic = 3.0 * (y1 - y2) + y3 - y0;
  const square = 2.0 * y0 - 5.0 * y1 + 4.0 * y2 - y3;
  return y1 + 0.5 * x * (y2 - y0 + x * (square + x * cubic));
}

export function noteToHertz(note: f64): f64 {
  return 440.0 * exp2((note - 69.0) / 12.0);
}

export function hertzToNote(hertz: f64): f64 {
  return 69.0 + 12.0 * Math.log2(hertz / 440.0);
}
