import type { Floats } from "../buffers";
import { PhaseCounter, toCycles, toFixed } from "../dsp/phase";
import { all, atMost, load, mul, shiftRight, store, VECTOR_LENGTH } from "../dsp/vector";
import { BARE_PHASES, WAVEFORM_RENDERER } from "../dsp/waveform-renderer";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** This is the largest 32-bit float below 1. */
const HIGHEST_PHASE: f64 = 1.0 - 1.0 / 16777216.0;

/** Pure Data's phasor~: starts at 0, and puts out its phase before it advances. */
export class Phasor extends Unit {
  private readonly counter: PhaseCounter = new PhaseCounter();

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly hertz: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.counter.phase = 0;
  }

  override plan(now: f64): f64 {
    const rate = this.voice.clock.rate;
    this.counter.setPace(this.hertz.at(now) / rate, this.hertz.slopeAt(now) / rate);
    return this.hertz.breakpointAfter(now);
  }

  override skip(now: f64, frames: f64): void {
    this.counter.phase += toFixed(
      (frames * this.hertz.meanOver(now, frames)) / this.voice.clock.rate,
    );
  }

  override render(_now: f64, frames: i32): void {
    const out = this.out.samples;
    if (this.hertz.isAudio)
      this.counter.follow(out, this.hertz.samples, 1.0 / this.voice.clock.rate, frames);
    else this.count(out, frames);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const cycles = mul(toCycles(shiftRight(load(out, i), 1)), all(2));
      store(out, i, atMost(cycles, all(HIGHEST_PHASE)));
    }
  }

  private count(out: Floats, frames: i32): void {
    WAVEFORM_RENDERER.isGiven = false;
    WAVEFORM_RENDERER.isPhaseModulated = false;
    WAVEFORM_RENDERER.run(BARE_PHASES, this.counter, out, frames);
    this.counter.advance(frames);
  }
}
