// A one-pole low-pass, which damps the reverb.

import type { Floats } from "../buffers";
import { flush } from "./math";
import {
  all,
  first,
  latest,
  load,
  mul,
  mulAdd,
  oneBefore,
  spread,
  store,
  twoBefore,
  VECTOR_LENGTH,
  type Vector,
  vector,
} from "./vector";

/**
 * An exponential decay falls by this many nepers in its T60, the time that it takes to lose 60 dB.
 */
export const NEPERS_IN_60_DECIBELS: f64 = 6.907755278982137;

/** Returns the pole of a low-pass that attenuates a tone of `angle` radians a frame by `nepers`. */
export function poleForLoss(nepers: f64, angle: f64): f64 {
  const spread = (Math.exp(2.0 * nepers) - 1.0) / (2.0 - 2.0 * Math.cos(angle));
  return (2.0 * spread) / (2.0 * spread + 1.0 + Math.sqrt(4.0 * spread + 1.0));
}

export class OnePole {
  /** The pole, its square, its cube and its fourth power. */
  private powers: Vector = all(0);
  private inputGain: Vector = all(0);
  private state: f64 = 0;

  /** `gain` is the filter's gain at 0 Hz. */
  tune(pole: f64, gain: f64): void {
    const square = pole * pole;
    this.powers = vector(pole, square, square * pole, square * square);
    this.inputGain = all(gain * (1.0 - pole));
  }

  clear(): void {
    this.state = 0;
  }

  /** Returns the filter's latest output in every element, to pass to the first `step`. @inline */
  begin(): Vector {
    return all(this.state);
  }

  /** Filters four frames. `before` is the result of `begin`, or of the step before. @inline */
  step(before: Vector, x: Vector): Vector {
    const powers = this.powers;
    let y = mul(x, this.inputGain);
    y = mulAdd(oneBefore(all(0), y), spread(powers, 0), y);
    y = mulAdd(twoBefore(all(0), y), spread(powers, 1), y);
    return mulAdd(latest(before), powers, y);
  }

  /** Stores the filter's state, given the result of the last `step`. @inline */
  end(last: Vector): void {
    this.state = flush(first(latest(last)) as f64);
  }

  /** `frames` must be a multiple of four. `out` may be `input`. */
  process(input: Floats, out: Floats, frames: i32): void {
    let y = this.begin();
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      y = this.step(y, load(input, i));
      store(out, i, y);
    }
    this.end(y);
  }
}
