import type { Floats } from "./buffers";
import type { Clock } from "./clock";
import { greater, lesser } from "./dsp/math";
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
import type { Bus } from "./voices/bus";

/**
 * The limiter holds its gain for longer than a cycle at 20 Hz, so it does not distort a steady
 * tone.
 */
const HOLD_SECONDS: f64 = 0.06;
const RECOVERY_SECONDS: f64 = 0.05;
/** A peak this near to full scale renews the hold. */
const HOLD_LEVEL: f64 = 0.98;

/** This is the fast path. It stops before a sample that needs limiting, and returns how many frames it wrote. */
function passThrough(
  lefts: Floats,
  rights: Floats,
  leftLevel: f64,
  rightLevel: f64,
  out: Floats,
  frames: i32,
): i32 {
  let i = 0;
  for (; i < frames; i += VECTOR_LENGTH) {
    const left = mul(load(lefts, i), all(leftLevel));
    const right = mul(load(rights, i), all(rightLevel));
    if (!every(where(isBelow(abs(left), all(1)), isBelow(abs(right), all(1))))) break;
    store(out, 2 * i, zipEarly(left, right));
    store(out, 2 * i + VECTOR_LENGTH, zipLate(left, right));
  }
  return i;
}

/** The last stage of an engine. It only acts once a sample would leave -1 to 1. */
export class Limiter {
  private gain: f64 = 1;
  private holdFrames: f64 = 0;

  constructor(private readonly clock: Clock) {}

  reset(): void {
    this.gain = 1;
  }

  /** Writes stereo pairs to `out`. Each side is first multiplied by its level. */
  render(bus: Bus, leftLevel: f64, rightLevel: f64, out: Floats, frames: i32): void {
    const rights = bus.isStereo ? bus.right : bus.left;
    let i = this.gain === 1 ? passThrough(bus.left, rights, leftLevel, rightLevel, out, frames) : 0;
    for (; i < frames; i++) {
      let left = (bus.left[i] * (leftLevel as f32)) as f64;
      let right = (rights[i] * (rightLevel as f32)) as f64;
      if (!(Math.abs(left) + Math.abs(right) < Infinity)) {
        left = 0;
        right = 0;
      }
      const gain = this.limit(greater(Math.abs(left), Math.abs(right)));
      out[2 * i] = (left * gain) as f32;
      out[2 * i + 1] = (right * gain) as f32;
    }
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
