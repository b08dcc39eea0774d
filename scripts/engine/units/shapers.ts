import type { Floats } from "../buffers";
import { sine, tanh } from "../dsp/curves";
import { abs, all, load, nearest, store, sub, VECTOR_LENGTH } from "../dsp/vector";
import { SCRATCH_A, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** A function of each sample alone. */
abstract class Shaper extends Unit {
  constructor(
    voice: VoiceState,
    buffer: Floats,
    readonly input: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override plan(now: f64): f64 {
    return this.input.breakpointAfter(now);
  }
}

export class Cos extends Shaper {
  override render(now: f64, frames: i32): void {
    const input = this.read(this.input, SCRATCH_A, now, frames);
    const out = this.out.samples;
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const cycles = load(input, i);
      store(out, i, sine(sub(all(0.25), abs(sub(cycles, nearest(cycles))))));
    }
  }
}

export class Tanh extends Shaper {
  override render(now: f64, frames: i32): void {
    const input = this.read(this.input, SCRATCH_A, now, frames);
    const out = this.out.samples;
    for (let i = 0; i < frames; i += VECTOR_LENGTH) store(out, i, tanh(load(input, i)));
  }
}
