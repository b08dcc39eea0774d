import { clear, copy, type Floats, from, padded } from "../buffers";
import { add, all, LANES, load, mul, mulAdd, store, zipEarly, zipLate } from "./lanes";
import { greater } from "./math";

/** A tone of up to this many cycles a frame leaves an image that is over 50 dB weaker. */
const HIGHEST_CLEAN_CYCLES: f64 = 0.16;
/** The frames before a block that the interpolation reads. */
const HISTORY_FRAMES: i32 = 5;

/** Doubles a signal's rate by Lagrange's interpolation over six points. It is three frames late. */
class Upsampler {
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

/** How many times the sample rate can be halved for a tone of so many cycles a frame. */
export function halvingsFor(cycles: f64, most: i32): i32 {
  let halvings = 0;
  while (halvings < most && cycles * ((2 << halvings) as f64) <= HIGHEST_CLEAN_CYCLES) halvings++;
  return halvings;
}

/** Sums blocks at half, a quarter and smaller shares of the sample rate into one at the full rate. Low sounds cost little that way. */
export class MultirateSum {
  /** The first leads up to the full rate, and each other one to the one before it. */
  private readonly upsamplers: StaticArray<Upsampler>;
  /** How many of them have taken in sound in this block, and in the one before, which they have not all put out yet. */
  private used: i32 = 0;
  private unfinished: i32 = 0;

  constructor(frames: i32, mostHalvings: i32) {
    const upsamplers = new StaticArray<Upsampler>(mostHalvings);
    for (let i = 0; i < mostHalvings; i++) upsamplers[i] = new Upsampler(frames >> (i + 1));
    this.upsamplers = upsamplers;
  }

  clear(): void {
    for (let i = 0; i < this.upsamplers.length; i++) this.upsamplers[i].clear();
    this.used = 0;
    this.unfinished = 0;
  }

  /** The block to add sound to whose rate has been halved so many times. `out` is the one at the full rate. @inline */
  input(halvings: i32, out: Floats): Floats {
    if (halvings > this.used) this.used = halvings;
    return halvings === 0 ? out : this.upsamplers[halvings - 1].input;
  }

  /** Adds all that it was given to the block at the full rate. */
  finishBlock(out: Floats): void {
    for (let i = greater(this.used, this.unfinished) as i32; i > 0; i--)
      this.upsamplers[i - 1].addTo(i === 1 ? out : this.upsamplers[i - 2].input);
    this.unfinished = this.used;
    this.used = 0;
  }
}
