import type { Floats } from "../buffers";
import { FADE_SECONDS } from "../clock";
import { ease } from "../dsp/curves";
import { all, LANES, lerp, load, mul, store, within } from "../dsp/lanes";
import { clamp, lesser } from "../dsp/math";
import { Noise } from "../dsp/noise";
import { PhaseCounter, toFixed } from "../dsp/phase";
import { TRACE } from "../dsp/trace";
import { Waveform } from "../protocol";
import { SCRATCH_A, SCRATCH_B, SCRATCH_C, SCRATCH_D, Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstCorner, Unit } from "./unit";

const CYCLES_PER_RADIAN: f64 = 0.5 / Math.PI;

/** It sounds no higher than half the sample rate. @inline */
function stepFor(hertz: f64, secondsPerFrame: f64): f64 {
  return clamp(hertz * secondsPerFrame, -0.5, 0.5);
}

/**
 * A band-limited waveform or a noise, with a sine that modulates its phase. Only the frequency may
 * be audio.
 */
export class Oscillator extends Unit {
  private readonly carrier: PhaseCounter = new PhaseCounter();
  private readonly modulator: PhaseCounter = new PhaseCounter();
  /** Cycles a frame, unless the frequency is audio. */
  private readonly step: Signal = new Signal();
  private shape: Waveform = Waveform.Sine;
  private fadingShape: Waveform = Waveform.Sine;
  /** From 0 to 1 while `shape` takes over from `fadingShape`. */
  private readonly crossfade: Signal = new Signal();
  /** The modulator's latest push on the phase, in cycles. */
  private offset: f32 = 0;
  private isModulated: bool = false;
  private readonly noise: Noise = new Noise();
  private seed: i32 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly ordinal: i32,
    private readonly waveform: Signal,
    private readonly hertz: Signal,
    private readonly width: Signal,
    private readonly fmMultiple: Signal,
    private readonly fmRadians: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override reset(now: f64): void {
    this.carrier.phase = 0;
    this.offset = 0;
    this.isModulated = false;
    this.shape = this.waveform.at(now) as i32;
    this.crossfade.hold(1);
    this.reseed();
  }

  override plan(now: f64): f64 {
    const shape = this.waveform.at(now) as i32;
    if (shape !== this.shape && this.crossfade.isSteady(now)) {
      this.fadingShape = this.shape;
      this.shape = shape;
      this.crossfade.draw(now, 0, now + this.voice.clock.framesIn(FADE_SECONDS), 1);
    }
    if (this.shape >= Waveform.WhiteNoise) {
      this.noise.setRate(this.voice.clock.rate);
      if (this.voice.seedFor(this.ordinal) !== this.seed) this.reseed();
    }

    // The modulator rests while unused, and comes back in step with the carrier.
    const multiple = this.fmMultiple.at(now);
    const wasModulated = this.isModulated;
    this.isModulated = !this.fmRadians.isZero(now);
    if (this.isModulated && !wasModulated) {
      this.modulator.phase = toFixed(this.carrier.cycles() * multiple);
    }

    let end = lesser(
      firstCorner(now, this.hertz, this.crossfade),
      firstCorner(now, this.fmRadians, this.width),
    );
    end = lesser(end, this.fmMultiple.knotAfter(now, this.voice.knot));
    const secondsPerFrame = 1.0 / this.voice.clock.rate;
    const from = stepFor(this.hertz.at(now), secondsPerFrame);
    const to = stepFor(this.hertz.at(end), secondsPerFrame);
    // A line that runs into the limit is not straight.
    if (from !== to && (Math.abs(from) === 0.5 || Math.abs(to) === 0.5))
      end = lesser(end, this.voice.knot);
    this.step.draw(now, from, end, stepFor(this.hertz.at(end), secondsPerFrame));
    const change = this.step.slopeAt(now);
    this.carrier.setPace(from, change);
    if (this.isModulated) this.modulator.setPace(from * multiple, change * multiple);
    return end;
  }

  override skip(now: f64, frames: f64): void {
    const cycles = frames * stepFor(this.hertz.meanOver(now, frames), 1.0 / this.voice.clock.rate);
    this.carrier.phase += toFixed(cycles);
    this.modulator.phase += toFixed(cycles * this.fmMultiple.at(now));
  }

  override render(now: f64, frames: i32): void {
    const out = this.out.samples;
    this.prepareTrace(now, frames);
    this.renderAs(this.shape, out, frames);
    if (!this.crossfade.isSteady(now)) this.addFadingShape(now, frames);
    this.offset = TRACE.lastPush;
    if (!this.hertz.isAudio) this.carrier.advance(frames);
  }

  /** @inline */
  private prepareTrace(now: f64, frames: i32): void {
    const trace = TRACE;
    const planFrame = this.voice.planFrame;
    trace.elapsed = now - planFrame;
    trace.isGiven = false;
    trace.isPushed = false;
    trace.lastPush = this.offset;
    if (this.isModulated) {
      trace.run(Waveform.Sine, this.modulator, SCRATCH_C, frames);
      this.modulator.advance(frames);
      const radians = this.fmRadians;
      trace.depth.set(
        radians.at(planFrame) * CYCLES_PER_RADIAN,
        radians.slopeAt(planFrame) * CYCLES_PER_RADIAN,
      );
      trace.isPushed = true;
      trace.pushes = SCRATCH_C;
    }
    trace.step.set(this.step.at(planFrame), this.step.slopeAt(planFrame));
    trace.width.set(this.width.at(planFrame), this.width.slopeAt(planFrame));
    if (this.hertz.isAudio) this.followAudio(frames);
  }

  private followAudio(frames: i32): void {
    const hertz = this.hertz.samples;
    const rate = this.voice.clock.rate;
    for (let i = 0; i < frames; i += LANES) {
      const audible = within(load(hertz, i), -0.5 * rate, 0.5 * rate);
      store(SCRATCH_A, i, audible);
      store(SCRATCH_B, i, mul(audible, all(1.0 / rate)));
    }
    this.carrier.follow(SCRATCH_A, SCRATCH_A, 1.0 / rate, frames);
    TRACE.isGiven = true;
    TRACE.phases = SCRATCH_A;
    TRACE.steps = SCRATCH_B;
  }

  /** @inline */
  private renderAs(shape: Waveform, out: Floats, frames: i32): void {
    if (shape >= Waveform.WhiteNoise) {
      this.noise.fill(shape, out, this.voice.clock.speed, frames);
    } else {
      TRACE.lastPush = this.offset;
      TRACE.run(shape, this.carrier, out, frames);
    }
  }

  private addFadingShape(now: f64, frames: i32): void {
    // Two noises are one generator, whose colours cannot take turns at it.
    if (this.shape >= Waveform.WhiteNoise && this.fadingShape >= Waveform.WhiteNoise) return;
    const out = this.out.samples;
    this.renderAs(this.fadingShape, SCRATCH_D, frames);
    const progress = this.read(this.crossfade, SCRATCH_C, now, frames);
    for (let i = 0; i < frames; i += LANES) {
      store(out, i, lerp(load(SCRATCH_D, i), load(out, i), ease(load(progress, i))));
    }
  }

  private reseed(): void {
    this.seed = this.voice.seedFor(this.ordinal);
    this.noise.seed(this.seed);
  }
}
