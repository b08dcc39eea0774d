import type { Floats } from "./buffers";
import type { Clock } from "./clock";
import { greater, lesser } from "./dsp/math";
import { SCRATCH_A, SCRATCH_B, type Signal } from "./signal";
import type { Bus } from "./voices/bus";

/** Longer than a cycle at 20 Hz, so the limiter's gain stands still under a steady tone. */
const HOLD_SECONDS: f64 = 0.06;
const RECOVERY_SECONDS: f64 = 0.05;
/** A peak this near to full scale renews the hold. */
const HOLD_LEVEL: f64 = 0.98;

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
    const lefts = bus.left;
    const rights = bus.isStereo ? bus.right : bus.left;
    const amplitudes = this.amplitude.read(SCRATCH_A, this.clock.frame, frames);
    const pans = this.pan.read(SCRATCH_B, this.clock.frame, frames);
    for (let i = 0; i < frames; i++) {
      const left = lefts[i] * (amplitudes[i] * lesser(1.0 - pans[i], 1));
      const right = rights[i] * (amplitudes[i] * lesser(1.0 + pans[i], 1));
      const isFinite = Math.abs(left) + Math.abs(right) < Infinity;
      const gain = isFinite ? this.limit(greater(Math.abs(left), Math.abs(right))) : 0.0;
      out[2 * (offset + i)] = (isFinite ? left * gain : 0.0) as f32;
      out[2 * (offset + i) + 1] = (isFinite ? right * gain : 0.0) as f32;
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
