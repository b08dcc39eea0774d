import type { Doubles } from "../buffers";
import { flush, wrap } from "../dsp/math";
import { SCRATCH_A, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** Pure Data's phasor~: starts at 0, and puts out its phase before it advances. */
export class Phasor extends Unit {
  private phase: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Doubles,
    private readonly hertz: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.phase = 0;
  }

  override plan(now: f64): f64 {
    this.phase = flush(this.phase);
    return this.hertz.cornerAfter(now);
  }

  override skip(now: f64, frames: f64): void {
    const seconds = frames / this.voice.clock.rate;
    this.phase = wrap(this.phase + seconds * this.hertz.meanOver(now, frames));
  }

  override render(now: f64, frames: i32): void {
    const hertz = this.hertz.read(SCRATCH_A, now, frames);
    const out = this.out.samples;
    const secondsPerFrame = 1.0 / this.voice.clock.rate;
    let phase = this.phase;
    for (let i = 0; i < frames; i++) {
      const step = hertz[i] * secondsPerFrame;
      out[i] = phase;
      phase += step;
      if (phase >= 1.0 || phase < 0.0) phase = wrap(phase);
    }
    this.phase = phase;
  }
}
