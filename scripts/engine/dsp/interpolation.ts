// Reads mono samples at another speed, by cubic interpolation.

import type { Floats } from "../buffers";
import { clamp } from "./math";
import { REACH_FRAMES } from "./sinc";
import {
  addIntegers,
  all,
  allIntegers,
  earlyHalves,
  integers,
  lateHalves,
  lerp,
  load,
  mul,
  mulAdd,
  store,
  sub,
  toFloats,
  VECTOR_LENGTH,
  where,
  zipEarly,
  zipLate,
} from "./vector";

/**
 * The sinc is widened up to this many source frames for each output frame. Above that, a bright
 * sample aliases.
 */
export const WIDEST_KERNEL: f64 = 8.0;
const CUBIC_MARGIN_FRAMES: i32 = 2;
/** Positions are counted in fixed point, which leaves room for a source of 1,024 frames. */
export const FRACTION_BITS: i32 = 21;
export const FRACTION_MASK: i32 = (1 << FRACTION_BITS) - 1;
export const FIXED_ONE: f64 = (1 << FRACTION_BITS) as f64;

/** Returns how many frames before and after a position the interpolator may read. */
export function marginFrames(step: f64, usesSinc: bool): i32 {
  return usesSinc
    ? (Math.ceil(REACH_FRAMES * clamp(step, 1, WIDEST_KERNEL)) as i32) + VECTOR_LENGTH
    : CUBIC_MARGIN_FRAMES;
}

/**
 * Resamples with a Catmull-Rom spline, which passes through the source's frames. It writes whole
 * vectors.
 */
export function readCubic(
  out: Floats,
  source: Floats,
  position: f64,
  step: f64,
  frames: i32,
): void {
  const stride = (step * FIXED_ONE + 0.5) as i32;
  let place = ((position - 1.0) * FIXED_ONE) as i32;
  let places = integers(place, place + stride, place + 2 * stride, place + 3 * stride);
  for (let i = 0; i < frames; i += VECTOR_LENGTH) {
    // Each load holds the four points of one frame. The transposition gives each vector one point
    // of four frames.
    const p = load(source, place >>> FRACTION_BITS);
    const q = load(source, (place + stride) >>> FRACTION_BITS);
    const r = load(source, (place + 2 * stride) >>> FRACTION_BITS);
    const s = load(source, (place + 3 * stride) >>> FRACTION_BITS);
    const before = earlyHalves(zipEarly(p, q), zipEarly(r, s));
    const from = lateHalves(zipEarly(p, q), zipEarly(r, s));
    const to = earlyHalves(zipLate(p, q), zipLate(r, s));
    const after = lateHalves(zipLate(p, q), zipLate(r, s));
    const fractions = where(allIntegers(FRACTION_MASK), places);
    const at = mul(toFloats(fractions), all(1.0 / FIXED_ONE));
    // The spline is the straight line from point to point, less a bulge that is zero at both ends.
    const rise = sub(to, from);
    const startBend = sub(rise, sub(from, before));
    const endBend = sub(sub(after, to), rise);
    const bulge = mul(at, mulAdd(at, all(0.5), all(-0.5)));
    store(out, i, mulAdd(lerp(startBend, endBend, at), bulge, mulAdd(rise, at, from)));
    place += VECTOR_LENGTH * stride;
    places = addIntegers(places, allIntegers(VECTOR_LENGTH * stride));
  }
}
