import type { Floats } from "../buffers";
import { flush, SMALLEST_STATE } from "./math";
import {
  add,
  all,
  first,
  latest,
  load,
  mul,
  mulAdd,
  oneBefore,
  spread,
  store,
  sub,
  twoBefore,
  VECTOR_LENGTH,
  type Vector,
  vector,
} from "./vector";

/**
 * This offset is added to the input, so that the filter's state never decays into denormal numbers.
 */
const RESTING_LEVEL: f64 = 0.01 * SMALLEST_STATE;

/**
 * A resonant two-pole low-pass in direct form, whose cutoff is constant during each call. It takes
 * half the time of `Svf`, as it computes four frames at once from the input, the latest output and
 * that output's slope.
 */
export class LowPass {
  /**
   * These hold the poles' response over four frames to an impulse, to the latest output, and to its
   * slope.
   */
  private impulse: Vector = all(0);
  private fromOutput: Vector = all(0);
  private fromChange: Vector = all(0);
  private lastInputs: Vector = all(0);
  private output: f64 = 0;
  private change: f64 = 0;

  clear(): void {
    this.lastInputs = all(0);
    this.output = 0;
    this.change = 0;
  }

  /** `g` is tan(πf) for a cutoff of f cycles a frame, and `damping` is 1/Q. */
  tune(g: f64, damping: f64): void {
    const scale = 1.0 / (1.0 + g * (g + damping));
    const a = 2.0 * (1.0 - g * g) * scale;
    const b = (1.0 + g * (g - damping)) * scale;
    const h2 = a * a - b;
    const h3 = a * h2 - b * a;
    const h4 = a * h3 - b * h2;
    const gain = g * g * scale;
    this.impulse = vector(gain, gain * a, gain * h2, gain * h3);
    this.fromOutput = vector(a - b, h2 - b * a, h3 - b * h2, h4 - b * h3);
    this.fromChange = vector(b, b * a, b * h2, b * h3);
  }

  /** Filters in place. `frames` must be a multiple of four. */
  process(samples: Floats, frames: i32): void {
    const impulse = this.impulse;
    const delayedOnce = oneBefore(all(0), impulse);
    const delayedTwice = twoBefore(all(0), impulse);
    const delayedThrice = oneBefore(all(0), delayedTwice);
    const fromOutput = this.fromOutput;
    const fromChange = this.fromChange;
    let lastInputs = this.lastInputs;
    let output = all(this.output);
    let change = all(this.change);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const x = add(load(samples, i), all(RESTING_LEVEL));
      const middle = oneBefore(lastInputs, x);
      const v = add(add(x, twoBefore(lastInputs, x)), add(middle, middle));
      const early = mulAdd(spread(v, 0), impulse, mul(spread(v, 1), delayedOnce));
      const late = mulAdd(spread(v, 2), delayedTwice, mul(spread(v, 3), delayedThrice));
      const y = mulAdd(change, fromChange, mulAdd(output, fromOutput, add(early, late)));
      store(samples, i, y);
      output = latest(y);
      change = sub(output, spread(y, 2));
      lastInputs = x;
    }
    this.lastInputs = lastInputs;
    this.output = flush(first(output) as f64);
    this.change = flush(first(change) as f64);
  }
}
