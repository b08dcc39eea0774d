// Loops that add one buffer to another. Every voice passes through several of them, so they are
// unrolled to four vectors, which share one bounds check.

import { type Floats, from } from "../buffers";
import {
  add,
  all,
  countFrom,
  isBelow,
  load,
  mul,
  mulAdd,
  store,
  VECTOR_LENGTH,
  type Vector,
  where,
} from "./vector";

const UNROLLED_FRAMES: i32 = 4 * VECTOR_LENGTH;

/** @inline */
function addAt(sum: Floats, samples: Floats, index: i32, gains: Vector): void {
  store(sum, index, mulAdd(load(samples, index), gains, load(sum, index)));
}

/** Adds the frames from `first` to `frames`, which are fewer than a vector. @inline */
function addRest(sum: Floats, samples: Floats, first: i32, frames: i32, gains: Vector): void {
  if (first >= frames) return;
  const isInside = isBelow(countFrom(first as f64), all(frames as f64));
  store(sum, first, add(load(sum, first), where(isInside, mul(load(samples, first), gains))));
}

/** Adds `samples` times `gain` to `sum`, and leaves what follows those frames unchanged. */
export function addScaled(sum: Floats, samples: Floats, gain: f64, frames: i32): void {
  const gains = all(gain);
  let i = 0;
  for (; i <= frames - UNROLLED_FRAMES; i += UNROLLED_FRAMES) {
    const to = from(sum, i);
    const source = from(samples, i);
    addAt(to, source, 0, gains);
    addAt(to, source, VECTOR_LENGTH, gains);
    addAt(to, source, 2 * VECTOR_LENGTH, gains);
    addAt(to, source, 3 * VECTOR_LENGTH, gains);
  }
  for (; i <= frames - VECTOR_LENGTH; i += VECTOR_LENGTH) addAt(sum, samples, i, gains);
  addRest(sum, samples, i, frames, gains);
}

/**
 * Does the work of `addScaled` at a gain of `start` + `slope` × t, where t is `elapsedFrames` for
 * the first frame.
 */
export function addRamped(
  sum: Floats,
  samples: Floats,
  start: f64,
  slope: f64,
  elapsedFrames: f64,
  frames: i32,
): void {
  const starts = all(start);
  const slopes = all(slope);
  let times = countFrom(elapsedFrames);
  let i = 0;
  for (; i <= frames - UNROLLED_FRAMES; i += UNROLLED_FRAMES) {
    const to = from(sum, i);
    const source = from(samples, i);
    addAt(to, source, 0, mulAdd(times, slopes, starts));
    addAt(to, source, VECTOR_LENGTH, mulAdd(add(times, all(4)), slopes, starts));
    addAt(to, source, 2 * VECTOR_LENGTH, mulAdd(add(times, all(8)), slopes, starts));
    addAt(to, source, 3 * VECTOR_LENGTH, mulAdd(add(times, all(12)), slopes, starts));
    times = add(times, all(UNROLLED_FRAMES));
  }
  for (; i <= frames - VECTOR_LENGTH; i += VECTOR_LENGTH) {
    addAt(sum, samples, i, mulAdd(times, slopes, starts));
    times = add(times, all(VECTOR_LENGTH));
  }
  addRest(sum, samples, i, frames, mulAdd(times, slopes, starts));
}
