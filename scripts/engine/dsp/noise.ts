import type { Floats } from "../buffers";
import { Waveform } from "../protocol";
import { hermite } from "./curves";
import { mix } from "./math";
import {
  add,
  addIntegers,
  all,
  allIntegers,
  type Integers,
  mul,
  mulAdd,
  mulIntegers,
  oneBefore,
  sub,
  sumOf,
  toFloats,
  type Vector,
  vector,
} from "./vector";

/** Mixes `part` into `seed`, so that neighbouring seeds give unrelated sequences. */
export function scramble(seed: i32, part: i32): i32 {
  let x = (seed ^ (seed >>> 16)) * 0x45d9f3b;
  x = (x ^ (x >>> 16) ^ part) * 0x45d9f3b;
  return x ^ (x >>> 16);
}

/** Takes one step of Marsaglia's xorshift generator. The state must not be 0. @inline */
export function nextRandom(state: i32): i32 {
  let x = state ^ (state << 13);
  x ^= x >>> 17;
  return x ^ (x << 5);
}

/**
 * Steps four linear congruential generators. They are twice as fast as xorshift, and their poor low
 * bits are not heard. @inline
 */
export function nextRandoms(states: Integers): Integers {
  return addIntegers(mulIntegers(states, allIntegers(1664525)), allIntegers(1013904223));
}

/** Multiplying a random state by this gives a number from -1 to 1. */
export const RANDOM_SCALE: f64 = 1.0 / 2147483648.0;

/** Returns the random number at `index` in the sequence of `seed`, from -1 to 1. */
export function randomAt(seed: i32, index: i32): f64 {
  // Without the second scramble, neighbouring numbers are correlated.
  return (scramble(scramble(seed, index), 0) as f64) * RANDOM_SCALE;
}

/**
 * Returns smooth value noise from -1 to 1, which passes through a new random number at each whole
 * `position`.
 */
export function wander(seed: i32, position: f64): f64 {
  const whole = Math.floor(position);
  const index = whole as i64 as i32;
  const x = position - whole;
  return mix(randomAt(seed, index), randomAt(seed, index + 1), x * x * (3.0 - 2.0 * x));
}

// Pink noise is white noise through six one-pole low-passes two octaves apart, each half as loud
// as the one below it: together they fall by 3 dB an octave.
const LOWEST_POLE_HERTZ: f64 = 10.0;
const BROWN_POLE_HERTZ: f64 = 20.0;

function pull(hertz: f64, rate: f64): f64 {
  return 1.0 - Math.exp((-2.0 * Math.PI * hertz) / rate);
}

/**
 * A noise source. White noise spans -1 to 1. Pink and brown have an RMS near 0.27, which gives them
 * similar peaks.
 */
export class Noise {
  private state: i32 = 1;
  private rate: f64 = 0;
  private brownState: f32 = 0;
  private brownPull: f64 = 0;
  // Each element is one pole of the pink filter. The seventh passes everything, standing in for all
  // poles above hearing.
  private lowStates: Vector = all(0);
  private highStates: Vector = all(0);
  private lowPulls: Vector = all(0);
  private highPulls: Vector = all(0);
  /**
   * Slowed white noise is interpolated among its latest four values. `position` lies between the
   * middle two.
   */
  private points: Vector = all(0);
  private position: f64 = 0;

  seed(seed: i32): void {
    this.state = seed | 1;
    this.brownState = 0;
    this.lowStates = all(0);
    this.highStates = all(0);
    this.points = all(0);
    this.position = 0;
  }

  setRate(rate: f64): void {
    if (rate === this.rate) return;
    this.rate = rate;
    this.brownPull = pull(BROWN_POLE_HERTZ, rate);
    const low = LOWEST_POLE_HERTZ;
    this.lowPulls = vector(
      pull(low, rate),
      pull(4 * low, rate),
      pull(16 * low, rate),
      pull(64 * low, rate),
    );
    this.highPulls = vector(pull(256 * low, rate), pull(1024 * low, rate), 1, 0);
  }

  /**
   * `speed` is the clock's. White noise sounds the same at any sample rate, so it is slowed or made
   * quieter explicitly.
   */
  fill(colour: Waveform, out: Floats, speed: f64, frames: i32): void {
    if (colour === Waveform.PinkNoise) this.pink(out, frames);
    else if (colour === Waveform.BrownNoise) this.brown(out, frames);
    else if (speed < 1) this.slowWhite(out, speed, frames);
    else this.white(out, 1.0 / Math.sqrt(speed), frames);
  }

  private white(out: Floats, level: f64, frames: i32): void {
    const scale = (level * RANDOM_SCALE) as f32;
    let state = this.state;
    for (let i = 0; i < frames; i++) {
      state = nextRandom(state);
      out[i] = (state as f32) * scale;
    }
    this.state = state;
  }

  private slowWhite(out: Floats, speed: f64, frames: i32): void {
    let state = this.state;
    let points = this.points;
    let position = this.position;
    for (let i = 0; i < frames; i++) {
      position += speed;
      if (position >= 1) {
        position -= 1.0;
        state = nextRandom(state);
        points = oneBefore(all((state as f64) * RANDOM_SCALE), points);
      }
      out[i] = hermite(points, 1.0 - position);
    }
    this.state = state;
    this.points = points;
    this.position = position;
  }

  private brown(out: Floats, frames: i32): void {
    const kept = (1.0 - this.brownPull) as f32;
    const scale = (0.66 * Math.sqrt(this.brownPull) * RANDOM_SCALE) as f32;
    let state = this.state;
    let brown = this.brownState;
    for (let i = 0; i < frames; i++) {
      state = nextRandom(state);
      brown = brown * kept + (state as f32) * scale;
      out[i] = brown;
    }
    this.state = state;
    this.brownState = brown;
  }

  private pink(out: Floats, frames: i32): void {
    const level = 0.018 * Math.sqrt(this.rate) * RANDOM_SCALE;
    const lowKept = sub(all(1), this.lowPulls);
    const highKept = sub(all(1), this.highPulls);
    const lowGains = mul(this.lowPulls, vector(level, level / 2, level / 4, level / 8));
    const highGains = mul(this.highPulls, vector(level / 16, level / 32, level / 64, 0));
    let state = this.state;
    let lows = this.lowStates;
    let highs = this.highStates;
    for (let i = 0; i < frames; i++) {
      state = nextRandom(state);
      const white = toFloats(allIntegers(state));
      lows = mulAdd(lows, lowKept, mul(white, lowGains));
      highs = mulAdd(highs, highKept, mul(white, highGains));
      out[i] = sumOf(add(lows, highs));
    }
    this.state = state;
    this.lowStates = lows;
    this.highStates = highs;
  }
}
