import type { Doubles } from "../buffers";
import { cosine } from "../dsp/math";
import { SCRATCH_A, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** A function of each sample alone. */
abstract class Shaper extends Unit {
  constructor(
    voice: VoiceState,
    buffer: Doubles,
    readonly input: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override plan(now: f64): f64 {
    return this.input.cornerAfter(now);
  }
}

export class Cos extends Shaper {
  override render(now: f64, frames: i32): void {
    const cycles = this.input.read(SCRATCH_A, now, frames);
    const out = this.out.samples;
    for (let i = 0; i < frames; i++) out[i] = cosine(cycles[i]);
  }
}

export class Tanh extends Shaper {
  override render(now: f64, frames: i32): void {
    const input = this.input.read(SCRATCH_A, now, frames);
    const out = this.out.samples;
    for (let i = 0; i < frames; i++) out[i] = 1.0 - 2.0 / (Math.exp(2.0 * input[i]) + 1.0);
  }
}
