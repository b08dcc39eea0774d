import { type Floats, from } from "./buffers";
import type { Clock } from "./clock";
import { clamp, greater, lesser } from "./dsp/math";
import {
  abs,
  all,
  every,
  isBelow,
  load,
  mul,
  store,
  VECTOR_LENGTH,
  where,
  zipEarly,
  zipLate,
} from "./dsp/vector";
import type { Signal } from "./signal";
import type { Bus } from "./voices/bus";

/**
 * The limiter holds its gain for longer than a cycle at 20 Hz, so it does not distort a steady
 * tone.
 */
const HOLD_SECONDS: f64 = 0.06;
const RECOVERY_SECONDS: f64 = 0.05;
/** A peak this near to full scale renews the hold. */
const HOLD_LEVEL: f64 = 0.98;

/**
 * Returns one channel's gain under a balance control: it is at full level until the pan moves away
 * from it. @inline
 */
export function channelLevel(amplitude: f64, panTowards: f64): f32 {
  return (amplitude * lesser(1.0 + panTowards, 1)) as f32;
}

/**
 * Returns one channel's gain under General MIDI's sine and cosine law (RP-036), scaled so that the
 * centre is at full level.
 */
export function constantPowerLevel(panTowards: f64): f64 {
  if (panTowards === 0) return 1;
  return Math.SQRT2 * Math.sin(0.25 * Math.PI * (1.0 + clamp(panTowards, -1, 1)));
}

/**
 * The last stage of an instrument: amplitude, pan, and a limiter that only acts once a sample would
 * leave -1 to 1.
 */
export class Master {
  private gain: f64 = 1;
  private holdFrames: f64 = 0;

  constructor(
    private readonly clock: Clock,
    private readonly amplitude: Signal,
    private readonly pan: Signal,
  ) {}

  reset(): void {
    this.gain = 1;
  }

  /** Writes stereo pairs to `out`, from frame `offset` on. */
  render(bus: Bus, out: Floats, offset: i32, frames: i32): void {
    const now = this.clock.frame;
    const isSteady = this.gain === 1 && this.amplitude.isSteady(now) && this.pan.isSteady(now);
    let i = isSteady ? this.passThrough(bus, from(out, 2 * offset), frames) : 0;
    const rights = bus.isStereo ? bus.right : bus.left;
    for (; i < frames; i++) {
      const amplitude = this.amplitude.at(now + i);
      const pan = this.pan.at(now + i);
      let left = (bus.left[i] * channelLevel(amplitude, -pan)) as f64;
      let right = (rights[i] * channelLevel(amplitude, pan)) as f64;
      if (!(Math.abs(left) + Math.abs(right) < Infinity)) {
        left = 0;
        right = 0;
      }
      const gain = this.limit(greater(Math.abs(left), Math.abs(right)));
      out[2 * (offset + i)] = (left * gain) as f32;
      out[2 * (offset + i) + 1] = (right * gain) as f32;
    }
  }

  /**
   * This is the fast path for a steady amplitude and pan. It stops before a sample that needs
   * limiting, and returns how many frames it wrote.
   */
  private passThrough(bus: Bus, out: Floats, frames: i32): i32 {
    const lefts = bus.left;
    const rights = bus.isStereo ? bus.right : bus.left;
    const leftLevel = all(channelLevel(this.amplitude.target, -this.pan.target) as f64);
    const rightLevel = all(channelLevel(this.amplitude.target, this.pan.target) as f64);
    let i = 0;
    for (; i < frames; i += VECTOR_LENGTH) {
      const left = mul(load(lefts, i), leftLevel);
      const right = mul(load(rights, i), rightLevel);
      if (!every(where(isBelow(abs(left), all(1)), isBelow(abs(right), all(1))))) break;
      store(out, 2 * i, zipEarly(left, right));
      store(out, 2 * i + VECTOR_LENGTH, zipLate(left, right));
    }
    return i;
  }

  private limit(peak: f64): f64 {
    let gain = this.gain;
    if (gain === 1 && peak <= 1) return 1;
    if (--this.holdFrames < 0) {
      gain = lesser(gain * (1.0 + 1.0 / (RECOVERY_SECONDS * this.clock.rate)), 1);
    }
    if (peak * gain > HOLD_LEVEL) this.holdFrames = HOLD_SECONDS * this.clock.rate;
    if (peak * gain > 1) gain = 1.0 / peak;
    this.gain = gain;
    return gain;
  }
}
