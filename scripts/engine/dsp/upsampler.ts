import { clear, type Floats, floats, from } from "../buffers";
import { greater } from "./math";
import {
  add,
  all,
  load,
  mul,
  oneBefore,
  store,
  threeBefore,
  twoBefore,
  VECTOR_LENGTH,
  type Vector,
  zipEarly,
  zipLate,
} from "./vector";

/** A tone of up to this many cycles a frame leaves an image that is 59 dB weaker, and a low tone one that is 80 dB weaker. */
const HIGHEST_CLEAN_CYCLES: f64 = 0.32;

/** Doubles a signal's sample rate with a half-band filter, which delays it by five input frames. */
class Upsampler {
  /** Callers add the next block to this buffer. */
  readonly input: Floats;
  /** These three hold the latest twelve input frames. */
  private last: Vector = all(0);
  private secondLast: Vector = all(0);
  private thirdLast: Vector = all(0);

  /** `frames` is the length of a block at the lower rate, and a multiple of four. */
  constructor(readonly frames: i32) {
    this.input = floats(frames);
  }

  clear(): void {
    clear(this.input, this.frames);
    this.last = all(0);
    this.secondLast = all(0);
    this.thirdLast = all(0);
  }

  /** Adds the block to `out`, at twice the rate, and leaves `input` silent. */
  addTo(out: Floats): void {
    const input = this.input;
    const frames = this.frames;
    let last = this.last;
    let secondLast = this.secondLast;
    let thirdLast = this.thirdLast;
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const x = load(input, i);
      store(input, i, all(0));
      const whole = oneBefore(secondLast, last);
      const near = add(
        tap(whole, last, 0.6205407),
        tap(twoBefore(secondLast, last), threeBefore(last, x), -0.1678553),
      );
      const far = add(
        tap(threeBefore(secondLast, last), twoBefore(last, x), 0.0646599),
        tap(secondLast, oneBefore(last, x), -0.0218297),
      );
      const between = add(near, add(far, tap(oneBefore(thirdLast, secondLast), x, 0.0045698)));
      const pair = from(out, 2 * i);
      store(pair, 0, add(load(pair, 0), zipEarly(whole, between)));
      store(pair, VECTOR_LENGTH, add(load(pair, VECTOR_LENGTH), zipLate(whole, between)));
      thirdLast = secondLast;
      secondLast = last;
      last = x;
    }
    this.last = last;
    this.secondLast = secondLast;
    this.thirdLast = thirdLast;
  }
}

/**
 * The filter is symmetric, so two frames at the same distance from its centre share one weight.
 * @inline
 */
function tap(earlier: Vector, later: Vector, weight: f64): Vector {
  return mul(add(earlier, later), all(weight));
}

/** Returns how many times the sample rate can be halved for a tone of `cycles` a frame. */
export function halvingsFor(cycles: f64, most: i32): i32 {
  let halvings = 0;
  while (halvings < most && cycles * ((2 << halvings) as f64) <= HIGHEST_CLEAN_CYCLES) halvings++;
  return halvings;
}

/**
 * Sums blocks that were rendered at a half, a quarter or less of the sample rate into one at the
 * full rate. This makes low sounds cheap.
 */
export class MultirateSum {
  /** The first upsampler feeds the full rate, and each further one feeds the one before it. */
  private readonly upsamplers: StaticArray<Upsampler>;
  /**
   * The number of upsamplers that have input in this block, and the number that still hold sound
   * from the last one.
   */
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

  /**
   * Returns the buffer for sound whose rate has been halved `halvings` times. `out` is the buffer
   * at the full rate. @inline
   */
  input(halvings: i32, out: Floats): Floats {
    if (halvings > this.used) this.used = halvings;
    return halvings === 0 ? out : this.upsamplers[halvings - 1].input;
  }

  /** Upsamples all the inputs, and adds them to `out`. */
  finishBlock(out: Floats): void {
    for (let i = greater(this.used, this.unfinished) as i32; i > 0; i--)
      this.upsamplers[i - 1].addTo(i === 1 ? out : this.upsamplers[i - 2].input);
    this.unfinished = this.used;
    this.used = 0;
  }
}
