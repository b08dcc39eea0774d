// One windowed sinc and its two integrals, which band-limit an impulse, a step and a corner.
// Each table holds the right half: the left follows by symmetry.

import { type Floats, floats } from "../buffers";
import {
  abs,
  add,
  all,
  atMost,
  countFrom,
  interpolate,
  lateHalves,
  load,
  mul,
  mulAdd,
  sumOf,
  VECTOR_LENGTH,
  type Vector,
  zipEarly,
  zipLate,
} from "./vector";

/** How many frames the kernel reaches to each side. */
export const REACH_FRAMES: f64 = 8.0;
const POINTS_PER_FRAME: f64 = 256.0;
const POINTS: i32 = (REACH_FRAMES * POINTS_PER_FRAME) as i32;

// Flat to 0.32 of the sample rate, and 100 dB down from 0.66: at 48 kHz that keeps harmonics up
// to 15 kHz and lets nothing fold back below 16 kHz.
const CUTOFF_CYCLES: f64 = 0.44;
const KAISER_BETA: f64 = 10.5;

function besselI0(x: f64): f64 {
  let sum = 1.0;
  let term = 1.0;
  for (let k = 1.0; term > 1e-12; k++) {
    term *= (x * x) / (4.0 * k * k);
    sum += term;
  }
  return sum;
}

/** Integrates from each point to the end of the table, by the trapezium rule. */
function areaBeyond(table: Floats): Floats {
  const areas = floats(POINTS + 2);
  let area = 0.0;
  for (let i = POINTS - 1; i >= 0; i--) {
    area += ((table[i] as f64) + (table[i + 1] as f64)) / (2.0 * POINTS_PER_FRAME);
    areas[i] = area as f32;
  }
  return areas;
}

function windowedSinc(): Floats {
  const table = floats(POINTS + 2);
  let area = 0.0;
  for (let i = 0; i < POINTS; i++) {
    const frames = (i as f64) / POINTS_PER_FRAME;
    const angle = 2.0 * Math.PI * CUTOFF_CYCLES * frames;
    const edge = frames / REACH_FRAMES;
    const window = besselI0(KAISER_BETA * Math.sqrt(1.0 - edge * edge));
    const value = i === 0 ? window : (window * Math.sin(angle)) / angle;
    table[i] = value as f32;
    area += (i === 0 ? value : 2.0 * value) / POINTS_PER_FRAME;
  }
  for (let i = 0; i < POINTS; i++) table[i] = ((table[i] as f64) / area) as f32;
  return table;
}

const IMPULSE: Floats = windowedSinc();
/** How far a band-limited unit step is from the ideal one (BLEP). */
export const STEP_RESIDUAL: Floats = areaBeyond(IMPULSE);
/** How far a band-limited change of slope, of 1 a frame, is from the ideal one (BLAMP). */
export const CORNER_RESIDUAL: Floats = areaBeyond(STEP_RESIDUAL);

/**
 * Reads a table at a distance of `frames`, which must not be negative. It gives zero beyond the
 * kernel's reach, and for NaN. @inline
 */
export function lookUp(table: Floats, frames: Vector): Vector {
  return interpolate(table, mul(atMost(frames, all(REACH_FRAMES)), all(POINTS_PER_FRAME)));
}

/** Returns the weights of taps that lie `offsets` from a position, in a kernel that is `widening` times as wide. */
export function sincWeights(offsets: Vector, widening: f64): Vector {
  const narrowing = all(1.0 / widening);
  return mul(lookUp(IMPULSE, mul(abs(offsets), narrowing)), narrowing);
}

/**
 * Interpolates the stereo frame at `position` among `pairs`, into the first two elements. For
 * downsampling, the kernel is `widening` times as wide, so that it cuts at the output's Nyquist
 * frequency. It may read three frames past the kernel's reach. @inline
 */
export function pairBetween(pairs: Floats, position: f64, widening: f64): Vector {
  const narrowing = all(1.0 / widening);
  const firstTap = Math.ceil(position - REACH_FRAMES * widening);
  const endTap = Math.ceil(position + REACH_FRAMES * widening) as i32;
  let offsets = countFrom(firstTap - position);
  let sums = all(0);
  for (let tap = firstTap as i32; tap < endTap; tap += VECTOR_LENGTH) {
    const weights = lookUp(IMPULSE, mul(abs(offsets), narrowing));
    sums = mulAdd(load(pairs, 2 * tap), zipEarly(weights, weights), sums);
    sums = mulAdd(load(pairs, 2 * tap + VECTOR_LENGTH), zipLate(weights, weights), sums);
    offsets = add(offsets, all(VECTOR_LENGTH));
  }
  return mul(add(sums, lateHalves(sums, sums)), narrowing);
}

/** Interpolates one channel, in the same way as `pairBetween`. @inline */
export function sampleBetween(samples: Floats, position: f64, widening: f64): f32 {
  const narrowing = all(1.0 / widening);
  const firstTap = Math.ceil(position - REACH_FRAMES * widening);
  const endTap = Math.ceil(position + REACH_FRAMES * widening) as i32;
  let offsets = countFrom(firstTap - position);
  let sums = all(0);
  for (let tap = firstTap as i32; tap < endTap; tap += VECTOR_LENGTH) {
    sums = mulAdd(load(samples, tap), lookUp(IMPULSE, mul(abs(offsets), narrowing)), sums);
    offsets = add(offsets, all(VECTOR_LENGTH));
  }
  return sumOf(mul(sums, narrowing));
}
