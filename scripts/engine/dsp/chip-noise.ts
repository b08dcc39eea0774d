import type { Floats } from "../buffers";

/** The shift register is clocked 2⁴ times in each cycle of the pitch. */
const TICK_BITS: i32 = 4;
const REGISTER_BITS: i32 = 15;

/** The noise of an 8-bit sound chip: one bit of a shift register with feedback. It aliases. */
export class ChipNoise {
  private register: i32 = 1;
  private lastTick: i32 = 0;

  seed(seed: i32): void {
    this.register = (seed >>> (32 - REGISTER_BITS)) | 1;
    this.lastTick = 0;
  }

  /** Replaces each phase in `samples` with -1 or 1. */
  fill(samples: Floats, frames: i32): void {
    const phases = changetype<StaticArray<i32>>(samples);
    let register = this.register;
    let lastTick = this.lastTick;
    for (let i = 0; i < frames; i++) {
      const tick = phases[i] & (-1 << (32 - TICK_BITS));
      const moved = (tick - lastTick) >> (32 - TICK_BITS);
      for (let left = moved < 0 ? -moved : moved; left > 0; left--) {
        register = (register >> 1) | (((register ^ (register >> 1)) & 1) << (REGISTER_BITS - 1));
      }
      lastTick = tick;
      samples[i] = (register & 1) === 1 ? 1.0 : -1.0;
    }
    this.register = register;
    this.lastTick = lastTick;
  }
}
