import type { Floats } from "./buffers";
import type { Clock } from "./clock";
import { greater, lesser } from "./dsp/math";
import type { Signal } from "./signal";
import type { Bus } from "./voices/bus";

/** Longer than a cycle at 20 Hz, so the limiter's gain stands still under a steady tone. */
const HOLD_SECONDS: f64 = 0.06;
const RECOVERY_SECONDS: f64 = 0.05;
/** A peak this near to full scale renews the hold. */
const HOLD_LEVEL: f64 = 0.98;

/** A channel is at full level until the pan moves away from it. @inline */
function channelLevel(amplitude: f64, panTowards: f64): f64 {
  return amplitude * lesser(1.0 + panTowards, 1);
}

/** Amplitude, pan, and a limiter that does nothing until a sample would leave -1 to 1. */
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
    const isCentred = !bus.isStereo && this.pan.target === 0;
    let i = 0;
    if (isSteady && isCentred) i = this.passThrough(true, bus, out, offset, frames);
    else if (isSteady) i = this.passThrough(false, bus, out, offset, frames);
    const rights = bus.isStereo ? bus.right : bus.left;
    for (; i < frames; i++) {
      const amplitude = this.amplitude.at(now + i);
      const pan = this.pan.at(now + i);
      let left = bus.left[i] * channelLevel(amplitude, -pan);
      let right = rights[i] * channelLevel(amplitude, pan);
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
   * The usual case, with nothing moving, compiled once for each value of `isCentred`. Returns how
   * many frames came before one to limit. @inline
   */
  private passThrough(isCentred: bool, bus: Bus, out: Floats, offset: i32, frames: i32): i32 {
    const lefts = bus.left;
    const rights = bus.isStereo ? bus.right : bus.left;
    const leftLevel = channelLevel(this.amplitude.target, -this.pan.target);
    const rightLevel = channelLevel(this.amplitude.target, this.pan.target);
    let i = 0;
    for (let pair = 2 * offset; i < frames; i++, pair += 2) {
      const left = lefts[i] * leftLevel;
      const right = isCentred ? left : rights[i] * rightLevel;
      if (!(Math.abs(left) <= 1.0)) break;
      if (!isCentred && !(Math.abs(right) <= 1.0)) break;
      out[pair] = left as f32;
      out[pair + 1] = right as f32;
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
