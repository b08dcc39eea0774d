import { type Doubles, doubles } from "../buffers";

/** Mixes `part` into `seed`, so that neighbouring seeds give unrelated sequences. */
export function scramble(seed: i32, part: i32): i32 {
  let x = Math.imul((seed ^ (seed >>> 16)) as f64, 0x45d9f3b) as i32;
  x = Math.imul((x ^ (x >>> 16) ^ part) as f64, 0x45d9f3b) as i32;
  return x ^ (x >>> 16);
}

// Pink noise is white noise through one-pole low-passes two octaves apart, each half as loud as
// the one below it: together they fall by 3 dB an octave.
const PINK_POLES: i32 = 6;
const LOWEST_POLE_HERTZ: f64 = 10.0;
const BROWN_POLE_HERTZ: f64 = 20.0;

/** White noise fills -1 to 1. Pink and brown have an RMS near 0.27, so their peaks are alike. */
export class Noise {
  private state: i32 = 1;
  private brownState: f64 = 0;
  private brownPull: f64 = 0;
  private brownGain: f64 = 0;
  private readonly pinkStates: Doubles = doubles(PINK_POLES);
  private readonly pinkPulls: Doubles = doubles(PINK_POLES);
  private pinkGain: f64 = 0;
  private rate: f64 = 0;

  seed(seed: i32): void {
    this.state = seed | 1;
    this.brownState = 0;
    this.pinkStates.fill(0);
  }

  setRate(rate: f64): void {
    if (rate === this.rate) return;
    this.rate = rate;
    const radiansPerHertz = (2.0 * Math.PI) / rate;
    this.brownPull = 1.0 - Math.exp(-BROWN_POLE_HERTZ * radiansPerHertz);
    this.brownGain = 0.66 / Math.sqrt(this.brownPull);
    this.pinkGain = 0.018 * Math.sqrt(rate);
    let hertz = LOWEST_POLE_HERTZ;
    for (let pole = 0; pole < PINK_POLES; pole++) {
      this.pinkPulls[pole] = 1.0 - Math.exp(-hertz * radiansPerHertz);
      hertz *= 4.0;
    }
  }

  /** Marsaglia's xorshift. */
  white(): f64 {
    let x = this.state;
    x ^= x << 13;
    x ^= x >>> 17;
    x ^= x << 5;
    this.state = x;
    return (x as f64) / 2147483648.0;
  }

  brown(): f64 {
    this.brownState += (this.white() - this.brownState) * this.brownPull;
    return this.brownState * this.brownGain;
  }

  pink(): f64 {
    const white = this.white();
    const states = this.pinkStates;
    const pulls = this.pinkPulls;
    let level = this.pinkGain;
    let sum = 0.0;
    for (let pole = 0; pole < PINK_POLES; pole++) {
      const state = states[pole] + (white - states[pole]) * pulls[pole];
      states[pole] = state;
      sum += state * level;
      level *= 0.5;
    }
    // The poles above the last one are flat within hearing.
    return sum + white * level;
  }
}
