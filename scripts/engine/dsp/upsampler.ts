import { clear, copy, type Floats, from, padded } from "../buffers";
import { add, all, LANES, load, mul, mulAdd, store, zipEarly, zipLate } from "./lanes";

/** A tone of up to this many cycles a frame leaves an image that is over 50 dB weaker. */
export const HIGHEST_CLEAN_CYCLES: f64 = 0.16;
/** The frames before a block that the interpolation reads. */
const HISTORY_FRAMES: i32 = 5;

/** Doubles a signal's rate by Lagrange's interpolation over six points. It is three frames late. */
export class Upsampler {
  /** Add the next block to this. */
  readonly input: Floats;
  private readonly window: Floats;

  /** `frames` is the length of a block at the lower rate, and a multiple of four. */
  constructor(readonly frames: i32) {
    const window = padded(HISTORY_FRAMES + frames);
    this.window = window;
    this.input = from(window, HISTORY_FRAMES);
  }

  clear(): void {
    clear(this.window, HISTORY_FRAMES + this.frames);
  }

  /** Adds the block to `out`, at twice the rate, and leaves `input` silent. */
  addTo(out: Floats): void {
    const window = this.window;
    const frames = this.frames;
    for (let i = 0; i < frames; i += LANES) {
      const whole = load(window, i + 2);
      const near = mul(add(whole, load(window, i + 3)), all(150.0 / 256.0));
      const middle = mulAdd(
        add(load(window, i + 1), load(window, i + 4)),
        all(-25.0 / 256.0),
        near,
      );
      const between = mulAdd(add(load(window, i), load(window, i + 5)), all(3.0 / 256.0), middle);
      store(out, 2 * i, add(load(out, 2 * i), zipEarly(whole, between)));
      store(out, 2 * i + LANES, add(load(out, 2 * i + LANES), zipLate(whole, between)));
    }
    copy(window, from(window, frames), HISTORY_FRAMES);
    clear(this.input, frames);
  }
}
