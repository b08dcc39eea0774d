// The trapezoidal state-variable filter (Zavalishin's "topology-preserving" form). Its two states
// are those of its integrators, so it stays stable however fast its cutoff moves.

import type { Floats } from "../buffers";
import { SCRATCH_A } from "../signal";
import { sine } from "./curves";
import { flush, SMALLEST_STATE } from "./math";
import {
  add,
  all,
  div,
  elementAt,
  first,
  latest,
  load,
  mul,
  mulAdd,
  oneBefore,
  store,
  sub,
  twoBefore,
  VECTOR_LENGTH,
  type Vector,
  within,
} from "./vector";

const HIGHEST_CUTOFF_CYCLES: f64 = 0.49;
/**
 * This offset is added to the input, so that the filter's states never decay into denormal numbers.
 */
const RESTING_LEVEL: f64 = 0.01 * SMALLEST_STATE;

/** The integrators' gain g = tan(πf), for a cutoff in cycles a frame. @inline */
export function integratorGain(cutoffCycles: Vector): Vector {
  const half = mul(within(cutoffCycles, 1e-6, HIGHEST_CUTOFF_CYCLES), all(0.5));
  return div(sine(half), sine(sub(all(0.25), half)));
}

/**
 * A filter mode, as a mix of the input, the band-pass output at unity peak gain, and the low-pass
 * output.
 */
export class Blend {
  input: f64 = 1;
  band: f64 = 0;
  low: f64 = 0;
}

/**
 * The integrators' gain g and the damping k. A moving one has a value for each frame, and a steady
 * one has one vector.
 */
export class Tuning {
  gs: Floats = SCRATCH_A;
  ks: Floats = SCRATCH_A;
  isGMoving: bool = false;
  isKMoving: bool = false;
}

/** Delays `x` by 1 or 2 frames. @inline */
function earlier(by: i32, before: Vector, x: Vector): Vector {
  return by === 1 ? oneBefore(before, x) : twoBefore(before, x);
}

/**
 * Each frame multiplies the states (band, low) by a matrix and adds a term from the input. A prefix
 * scan joins the matrices of four frames, so that only every fourth frame has to wait for the one
 * before it.
 */
export class Svf {
  private band: f32 = 0;
  private low: f32 = 0;
  /** The states before the latest four frames. */
  private earlierBand: f32 = 0;
  private earlierLow: f32 = 0;

  clear(): void {
    this.band = 0;
    this.low = 0;
  }

  copy(other: Svf): void {
    this.band = other.band;
    this.low = other.low;
  }

  flush(): void {
    this.band = flush(this.band as f64) as f32;
    this.low = flush(this.low as f64) as f32;
  }

  /**
   * Restores the states from before the latest vector, so that one which was only partly filled can
   * be run again.
   */
  rewind(): void {
    this.band = this.earlierBand;
    this.low = this.earlierLow;
  }

  run(out: Floats, input: Floats, tuning: Tuning, blend: Blend, frames: i32): void {
    // Each branch is inlined as its own loop. With steady tuning, the matrices are joined once,
    // outside the loop.
    const isMoving = tuning.isGMoving || tuning.isKMoving;
    const isLowpass = blend.input === 0 && blend.band === 0 && blend.low === 1;
    if (isMoving && isLowpass) this.loop(true, true, out, input, tuning, blend, frames);
    else if (isMoving) this.loop(true, false, out, input, tuning, blend, frames);
    else if (isLowpass) this.loop(false, true, out, input, tuning, blend, frames);
    else this.loop(false, false, out, input, tuning, blend, frames);
  }

  /** Filters as `run` does, but leaves the states unchanged. */
  preview(out: Floats, input: Floats, tuning: Tuning, blend: Blend, frames: i32): void {
    const band = this.band;
    const low = this.low;
    this.run(out, input, tuning, blend, frames);
    this.band = band;
    this.low = low;
  }

  /** @inline */
  private loop(
    isMoving: bool,
    isLowpass: bool,
    out: Floats,
    input: Floats,
    tuning: Tuning,
    blend: Blend,
    frames: i32,
  ): void {
    const gs = tuning.gs;
    const ks = tuning.ks;
    const gStride = tuning.isGMoving ? 1 : 0;
    const kStride = tuning.isKMoving ? 1 : 0;
    const zero = all(0);
    const one = all(1);
    const inputLevel = all(blend.input);
    const bandLevel = all(0.5 * blend.band);
    const lowLevel = all(0.5 * blend.low);
    const steadyG = load(gs, 0);
    const steadyK = load(ks, 0);
    let bands = all(this.band as f64);
    let lows = all(this.low as f64);
    let lastBands = bands;
    let lastLows = lows;
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const x = add(load(input, i), all(RESTING_LEVEL));
      const g = isMoving ? load(gs, gStride * i) : steadyG;
      const k = isMoving ? load(ks, kStride * i) : steadyK;

      // This is the matrix for one frame. `loop` solves the filter's zero-delay feedback.
      const loop = div(all(2), mulAdd(g, add(g, k), one));
      let lowFromBand = mul(loop, g);
      let bandFromLow = sub(zero, lowFromBand);
      let bandFromBand = sub(loop, one);
      let lowFromLow = mulAdd(bandFromLow, g, one);
      let bandPush = mul(lowFromBand, x);
      let lowPush = mul(bandPush, g);

      for (let by = 1; by <= 2; by++) {
        const band = earlier(by, zero, bandPush);
        const low = earlier(by, zero, lowPush);
        bandPush = mulAdd(bandFromBand, band, mulAdd(bandFromLow, low, bandPush));
        lowPush = mulAdd(lowFromBand, band, mulAdd(lowFromLow, low, lowPush));

        const bb = earlier(by, one, bandFromBand);
        const bl = earlier(by, zero, bandFromLow);
        const lb = earlier(by, zero, lowFromBand);
        const ll = earlier(by, one, lowFromLow);
        const joinedBandFromBand = mulAdd(bandFromBand, bb, mul(bandFromLow, lb));
        const joinedLowFromBand = mulAdd(lowFromBand, bb, mul(lowFromLow, lb));
        bandFromLow = mulAdd(bandFromBand, bl, mul(bandFromLow, ll));
        lowFromLow = mulAdd(lowFromBand, bl, mul(lowFromLow, ll));
        bandFromBand = joinedBandFromBand;
        lowFromBand = joinedLowFromBand;
      }

      lastBands = bands;
      lastLows = lows;
      const band = latest(bands);
      const low = latest(lows);
      bands = mulAdd(bandFromBand, band, mulAdd(bandFromLow, low, bandPush));
      lows = mulAdd(lowFromBand, band, mulAdd(lowFromLow, low, lowPush));

      // Each output is the mean of its state before and after the frame.
      const bandPass = mul(add(oneBefore(lastBands, bands), bands), mul(bandLevel, k));
      const lowPass = mul(add(oneBefore(lastLows, lows), lows), lowLevel);
      store(out, i, isLowpass ? lowPass : mulAdd(x, inputLevel, add(bandPass, lowPass)));
    }
    this.earlierBand = first(latest(lastBands));
    this.earlierLow = first(latest(lastLows));
    this.band = elementAt(bands, (frames - 1) & (VECTOR_LENGTH - 1));
    this.low = elementAt(lows, (frames - 1) & (VECTOR_LENGTH - 1));
  }
}
