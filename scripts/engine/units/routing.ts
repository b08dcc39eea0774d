// Units that pass on audio which was made elsewhere.

import { copy, type Floats, from } from "../buffers";
import type { Program } from "../program";
import { SCRATCH_A, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** One channel of another unit. Without `samples`, it passes `input` on as it is. */
export class RightChannel extends Unit {
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly input: Signal,
    readonly samples: Floats | null,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override markNeeds(_now: f64): void {
    this.input.isNeeded = true;
  }

  override passOutputGain(_now: f64): void {
    this.input.outputGain += this.out.outputGain;
  }

  override plan(now: f64): f64 {
    this.out.hasEnded = this.input.hasEnded;
    return this.input.breakpointAfter(now);
  }

  override render(now: f64, frames: i32): void {
    const samples = this.samples;
    copy(
      this.out.samples,
      samples !== null ? samples : this.read(this.input, SCRATCH_A, now, frames),
      frames,
    );
  }
}

/** In a program's shared stage: one signal of the voices, summed over all of them. */
export class Sum extends Unit {
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly program: Program,
    private readonly index: i32,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  /** The gate of the shared stage is only released once all voices have ended. */
  override plan(_now: f64): f64 {
    this.out.hasEnded = this.voice.gate.hasEnded;
    return Infinity;
  }

  override render(now: f64, frames: i32): void {
    const program = this.program;
    copy(
      this.out.samples,
      from(program.sums[this.index].left, (now - program.sumsFrame) as i32),
      frames,
    );
  }
}
