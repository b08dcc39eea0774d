// A one-pole low-pass, which damps strings and rooms.

import type { Floats } from "../buffers";
import {
  all,
  first,
  LANES,
  lanes,
  latest,
  load,
  mul,
  mulAdd,
  oneBefore,
  store,
  twoBefore,
} from "./lanes";
import { flush } from "./math";

/** An exponential decay falls by this many nepers in the time that is called its length. */
export const NEPERS_IN_60_DECIBELS: f64 = 6.907755278982137;

/** The pole at which a tone of `angle` radians a frame loses this many nepers. */
export function poleForLoss(nepers: f64, angle: f64): f64 {
  const spread = (Math.exp(2.0 * nepers) - 1.0) / (2.0 - 2.0 * Math.cos(angle));
  return (2.0 * spread) / (2.0 * spread + 1.0 + Math.sqrt(4.0 * spread + 1.0));
}

export class OnePole {
  pole: f64 = 0;
  /** At 0 Hz. */
  gain: f64 = 1;
  private state: f64 = 0;

  clear(): void {
    this.state = 0;
  }

  /** `frames` must be a multiple of four. `out` may be `input`. */
  process(input: Floats, out: Floats, frames: i32): void {
    const pole = this.pole;
    const square = pole * pole;
    const gain = all(this.gain * (1.0 - pole));
    const powers = lanes(pole, square, square * pole, square * square);
    let last = all(this.state);
    for (let i = 0; i < frames; i += LANES) {
      let y = mul(load(input, i), gain);
      y = mulAdd(oneBefore(all(0), y), all(pole), y);
      y = mulAdd(twoBefore(all(0), y), all(square), y);
      y = mulAdd(last, powers, y);
      store(out, i, y);
      last = latest(y);
    }
    this.state = flush(first(last) as f64);
  }
}
