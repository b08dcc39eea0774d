// Reading mono samples at another speed.

import type { Floats } from "../buffers";
import {
  add,
  all,
  countFrom,
  earlyHalves,
  floor,
  indexAt,
  indicesOf,
  LANES,
  lateHalves,
  load,
  mul,
  mulAdd,
  store,
  sub,
  zipEarly,
  zipLate,
} from "./lanes";
import { clamp } from "./math";
import { REACH_FRAMES, sampleBetween } from "./sinc";

/** More than this many recorded frames for each rendered one, and a bright recording aliases. */
export const WIDEST_KERNEL: f64 = 8.0;
/** Below this sample rate the kernel would dull what is heard, so its cutoff moves up as far as half of the rate. */
const LOWEST_FULL_RATE: f64 = 44100.0;
const NYQUIST_WIDENING: f64 = 0.88;
const CUBIC_MARGIN_FRAMES: i32 = 2;

/** How many frames before and after a position may be read. */
export function marginFrames(step: f64, usesSinc: bool): i32 {
  return usesSinc
    ? (Math.ceil(REACH_FRAMES * clamp(step, 1, WIDEST_KERNEL)) as i32) + LANES
    : CUBIC_MARGIN_FRAMES;
}

/** A Catmull-Rom spline, which leaves the source's own frames as they are. It writes whole vectors. */
export function readCubic(
  out: Floats,
  source: Floats,
  position: f64,
  step: f64,
  frames: i32,
): void {
  const first = all(position - 1.0);
  let counts = countFrom(0);
  for (let i = 0; i < frames; i += LANES) {
    const positions = mulAdd(counts, all(step), first);
    const whole = floor(positions);
    const indices = indicesOf(whole);
    // Each load has the four points of one frame. They are turned into one point of four frames.
    const p = load(source, indexAt(indices, 0));
    const q = load(source, indexAt(indices, 1));
    const r = load(source, indexAt(indices, 2));
    const s = load(source, indexAt(indices, 3));
    const before = earlyHalves(zipEarly(p, q), zipEarly(r, s));
    const from = lateHalves(zipEarly(p, q), zipEarly(r, s));
    const to = earlyHalves(zipLate(p, q), zipLate(r, s));
    const after = lateHalves(zipLate(p, q), zipLate(r, s));
    const at = sub(positions, whole);
    const slope = mul(sub(to, before), all(0.5));
    const cube = mulAdd(sub(from, to), all(1.5), mul(sub(after, before), all(0.5)));
    const square = sub(sub(sub(to, from), slope), cube);
    store(out, i, mulAdd(mulAdd(mulAdd(cube, at, square), at, slope), at, from));
    counts = add(counts, all(LANES));
  }
}

/** A windowed sinc, which removes what would alias at a step above 1. */
export function readSinc(
  out: Floats,
  source: Floats,
  position: f64,
  step: f64,
  frames: i32,
  rate: f64,
): void {
  const widening = clamp(
    step * clamp(rate / LOWEST_FULL_RATE, NYQUIST_WIDENING, 1),
    1,
    WIDEST_KERNEL,
  );
  for (let i = 0; i < frames; i++) out[i] = sampleBetween(source, position + step * i, widening);
}
