// Many sine oscillators at once, each with its own exponential rise or fall.

import { type Floats, floats, from } from "../buffers";
import { powerOfTwo, sine, wrappedSine } from "./curves";
import {
  abs,
  add,
  all,
  any,
  atLeast,
  column,
  isBelow,
  load,
  mul,
  mulAdd,
  nearest,
  spread,
  store,
  sub,
  VECTOR_LENGTH,
  type Vector,
  where,
} from "./vector";

/** Most additive sources render this many frames at a time, and read their inputs once for each such chunk. */
export const CHUNK_FRAMES: i32 = 128;
/** Levels are base-2 logarithms of amplitudes. This one stands for silence. */
export const SILENT_LEVEL: f64 = -40.0;
export const DECIBELS_PER_DOUBLING: f64 = 6.020599913279624;
/**
 * Levels fall no faster than this in a frame, or they would reach denormal numbers within one
 * chunk.
 */
const STEEPEST_SLOPE: f64 = -0.25;

/** Returns the next value of a damped sine, from its last two. `a2` is -r². @inline */
function recur(last: Vector, beforeLast: Vector, a1: Vector, a2: Vector): Vector {
  return mulAdd(beforeLast, a2, mul(a1, last));
}

/**
 * Returns the coefficient 2r·cos(2πf). It is computed from the sine of half the angle, which stays
 * exact for low notes. @inline
 */
function firstCoefficient(gain: Vector, halfSine: Vector): Vector {
  return mul(gain, sub(all(2), mul(all(4), mul(halfSine, halfSine))));
}

/**
 * Each sine is computed from its own last two values, at two multiplications for four frames. The
 * recurrence starts again from the phase and the level in each chunk, so its error does not grow.
 */
export class DampedSines {
  /**
   * The number of sines. The entries after them, up to the next multiple of four, must be silent.
   */
  count: i32 = 0;
  readonly ratios: Floats;
  /** Each sine's phase, in cycles. */
  readonly phases: Floats;
  readonly levels: Floats;
  /** How much each level changes in a frame. */
  readonly slopes: Floats;

  constructor(
    capacity: i32,
    private readonly chunkFrames: i32,
  ) {
    this.ratios = floats(capacity);
    this.phases = floats(capacity);
    this.levels = floats(capacity);
    this.slopes = floats(capacity);
  }

  /**
   * Advances without rendering. `step` is the frequency of a sine whose ratio is 1, in cycles a
   * frame.
   */
  advance(step: f64, frames: f64): void {
    for (let i = 0; i < this.count; i++) {
      const phase = (this.phases[i] as f64) + frames * step * (this.ratios[i] as f64);
      this.phases[i] = (phase - Math.round(phase)) as f32;
      this.levels[i] += (frames * (this.slopes[i] as f64)) as f32;
    }
  }

  /**
   * Adds a chunk to `out`. Sines below the level `floor` or above the Nyquist frequency are left
   * out.
   */
  addTo(out: Floats, step: f64, floor: f64): void {
    for (let i = 0; i < this.count; i += VECTOR_LENGTH) this.addGroupTo(out, i, step, floor, 0);
  }

  /**
   * Adds the four sines from `first` on to `out`, at a sample rate that has been halved `halvings`
   * times.
   */
  addGroupTo(out: Floats, first: i32, step: f64, floor: f64, halvings: i32): void {
    const steps = mul(load(this.ratios, first), all(step));
    const phases = load(this.phases, first);
    const levels = load(this.levels, first);
    const slopes = atLeast(load(this.slopes, first), all(STEEPEST_SLOPE));
    const cycles = mul(steps, all(this.chunkFrames as f64));
    const endPhases = add(phases, sub(cycles, nearest(cycles)));
    const endLevels = atLeast(
      mulAdd(slopes, all(this.chunkFrames as f64), levels),
      all(SILENT_LEVEL),
    );
    store(this.phases, first, sub(endPhases, nearest(endPhases)));
    store(this.levels, first, endLevels);
    const isHeard = where(
      isBelow(all(floor), atLeast(levels, endLevels)),
      isBelow(abs(steps), all(0.5)),
    );
    if (!any(isHeard)) return;
    const stride = all((1 << halvings) as f64);
    addFour(
      out,
      this.chunkFrames >> halvings,
      where(isHeard, mul(steps, stride)),
      phases,
      where(isHeard, powerOfTwo(levels)),
      powerOfTwo(mul(slopes, stride)),
    );
  }
}

/**
 * Adds four sines, one from each element of the arguments. `gains` multiply their amplitudes in
 * each frame.
 */
function addFour(
  out: Floats,
  frames: i32,
  steps: Vector,
  phases: Vector,
  amplitudes: Vector,
  gains: Vector,
): void {
  const a1 = firstCoefficient(gains, sine(mul(steps, all(0.5))));
  const a2 = sub(all(0), mul(gains, gains));
  const y0 = mul(amplitudes, sine(phases));
  const y1 = mul(mul(amplitudes, gains), wrappedSine(add(phases, steps)));
  const y2 = recur(y1, y0, a1, a2);
  const y3 = recur(y2, y1, a1, a2);
  const y4 = recur(y3, y2, a1, a2);
  const y5 = recur(y4, y3, a1, a2);
  const y6 = recur(y5, y4, a1, a2);
  const y7 = recur(y6, y5, a1, a2);

  // From here on a vector is four frames of one sine, and the recurrence takes four frames at a step.
  const fourGains = mul(a2, a2);
  const a1s = firstCoefficient(fourGains, wrappedSine(add(steps, steps)));
  const a2s = sub(all(0), mul(fourGains, fourGains));
  let earlyA = column(y0, y1, y2, y3, 0);
  let earlyB = column(y0, y1, y2, y3, 1);
  let earlyC = column(y0, y1, y2, y3, 2);
  let earlyD = column(y0, y1, y2, y3, 3);
  let lateA = column(y4, y5, y6, y7, 0);
  let lateB = column(y4, y5, y6, y7, 1);
  let lateC = column(y4, y5, y6, y7, 2);
  let lateD = column(y4, y5, y6, y7, 3);
  for (let i = 0; i < frames; i += 2 * VECTOR_LENGTH) {
    const early = add(add(earlyA, earlyB), add(earlyC, earlyD));
    const late = add(add(lateA, lateB), add(lateC, lateD));
    const pair = from(out, i);
    store(pair, 0, add(load(pair, 0), early));
    store(pair, VECTOR_LENGTH, add(load(pair, VECTOR_LENGTH), late));
    earlyA = recur(lateA, earlyA, spread(a1s, 0), spread(a2s, 0));
    earlyB = recur(lateB, earlyB, spread(a1s, 1), spread(a2s, 1));
    earlyC = recur(lateC, earlyC, spread(a1s, 2), spread(a2s, 2));
    earlyD = recur(lateD, earlyD, spread(a1s, 3), spread(a2s, 3));
    lateA = recur(earlyA, lateA, spread(a1s, 0), spread(a2s, 0));
    lateB = recur(earlyB, lateB, spread(a1s, 1), spread(a2s, 1));
    lateC = recur(earlyC, lateC, spread(a1s, 2), spread(a2s, 2));
    lateD = recur(earlyD, lateD, spread(a1s, 3), spread(a2s, 3));
  }
}
