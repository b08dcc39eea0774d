import type { Doubles } from "../buffers";
import { FADE_SECONDS } from "../clock";
import { centre, clamp, flush, lesser, mix, sine, smoothstep } from "../dsp/math";
import { Noise } from "../dsp/noise";
import { advance, tone } from "../dsp/waveforms";
import { Waveform } from "../protocol";
import { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstCorner, Unit } from "./unit";

const CYCLES_PER_RADIAN: f64 = 0.5 / Math.PI;
const SLOWEST_SHARE: f64 = 0.25;

/** It sounds no higher than half the sample rate. @inline */
function stepFor(hertz: f64, secondsPerFrame: f64): f64 {
  return clamp(hertz * secondsPerFrame, -0.5, 0.5);
}

/**
 * A band-limited waveform or a noise, with a sine that modulates its phase. Only the frequency may
 * be audio.
 */
export class Oscillator extends Unit {
  phase: f64 = 0;
  /** Cycles a frame, unless the frequency is audio. */
  readonly step: Signal = new Signal();
  shape: Waveform = Waveform.Sine;
  private fadingShape: Waveform = Waveform.Sine;
  /** From 0 to 1 while `shape` takes over from `fadingShape`. */
  private readonly crossfade: Signal = new Signal();
  private modulatorPhase: f64 = 0;
  /** The modulator's latest push on the phase, in cycles. */
  private offset: f64 = 0;
  private isModulated: bool = false;
  private readonly noise: Noise = new Noise();
  private seed: i32 = 0;

  constructor(
    voice: VoiceState,
    buffer: Doubles,
    private readonly ordinal: i32,
    private readonly waveform: Signal,
    private readonly hertz: Signal,
    readonly width: Signal,
    private readonly fmMultiple: Signal,
    private readonly fmRadians: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override reset(now: f64): void {
    this.phase = 0;
    this.offset = 0;
    this.isModulated = false;
    this.shape = this.waveform.at(now) as i32;
    this.crossfade.hold(1);
    this.reseed();
  }

  override plan(now: f64): f64 {
    this.phase = flush(this.phase);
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
    if (!this.isModulated) this.modulatorPhase = centre(this.phase * this.fmMultiple.at(now));
    this.isModulated = !this.fmRadians.isZero(now);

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
    return end;
  }

  override skip(now: f64, frames: f64): void {
    const cycles = frames * stepFor(this.hertz.meanOver(now, frames), 1.0 / this.voice.clock.rate);
    this.phase = centre(this.phase + cycles);
    this.modulatorPhase = centre(this.modulatorPhase + cycles * this.fmMultiple.at(now));
  }

  /** Whether it is one unchanging tone until its next plan. */
  isPlain(now: f64): bool {
    if (this.isModulated || this.shape >= Waveform.WhiteNoise) return false;
    return this.hertz.isSteady(now) && this.width.isSteady(now) && this.crossfade.isSteady(now);
  }

  override render(now: f64, frames: i32): void {
    // Each call is compiled to a loop of its own, with no choice of shape left inside.
    if (!this.crossfade.isSteady(now) || this.shape >= Waveform.WhiteNoise) {
      this.renderAs(Waveform.WhiteNoise, now, frames);
    } else if (this.shape === Waveform.Sine) this.renderAs(Waveform.Sine, now, frames);
    else if (this.shape === Waveform.Triangle) this.renderAs(Waveform.Triangle, now, frames);
    else if (this.shape === Waveform.Sawtooth) this.renderAs(Waveform.Sawtooth, now, frames);
    else this.renderAs(Waveform.Square, now, frames);
  }

  /** A noise for `shape` stands for any shape, or any two in a crossfade. @inline */
  private renderAs(shape: Waveform, now: f64, frames: i32): void {
    const out = this.out.samples;
    const secondsPerFrame = 1.0 / this.voice.clock.rate;
    const isAudio = this.hertz.isAudio;
    const hertzSamples = this.hertz.samples;
    const origin = this.step.startFrame;
    const firstStep = this.step.at(origin);
    const stepSlope = this.step.slopeAt(origin);
    const width = this.width.at(origin);
    const widthSlope = this.width.slopeAt(origin);
    const isModulated = this.isModulated;
    const multiple = this.fmMultiple.at(origin);
    const depth = this.fmRadians.at(origin) * CYCLES_PER_RADIAN;
    const depthSlope = this.fmRadians.slopeAt(origin) * CYCLES_PER_RADIAN;

    let phase = this.phase;
    let modulatorPhase = this.modulatorPhase;
    let lastOffset = this.offset;
    let elapsed = now - origin;
    for (let i = 0; i < frames; i++, elapsed++) {
      const step = isAudio
        ? stepFor(hertzSamples[i], secondsPerFrame)
        : firstStep + stepSlope * elapsed;
      let heardPhase = phase;
      let speed = Math.abs(step);
      if (isModulated) {
        const offset = sine(modulatorPhase) * (depth + depthSlope * elapsed);
        heardPhase = centre(phase + offset);
        // Where the phase turns round, an edge still needs some width.
        speed = clamp(Math.abs(step + offset - lastOffset), SLOWEST_SHARE * speed, 1);
        lastOffset = offset;
        modulatorPhase = advance(modulatorPhase, step * multiple);
      }
      const widthNow = width + widthSlope * elapsed;
      out[i] =
        shape === Waveform.WhiteNoise
          ? this.blend(origin + elapsed, heardPhase, speed, widthNow)
          : tone(shape, heardPhase, speed, widthNow);
      phase = advance(phase, step);
    }
    this.phase = phase;
    this.modulatorPhase = modulatorPhase;
    this.offset = lastOffset;
  }

  private blend(frame: f64, phase: f64, step: f64, width: f64): f64 {
    const sample = this.sample(this.shape, phase, step, width);
    if (this.crossfade.isSteady(frame)) return sample;
    const fading = this.sample(this.fadingShape, phase, step, width);
    return mix(fading, sample, smoothstep(this.crossfade.at(frame)));
  }

  private sample(shape: Waveform, phase: f64, step: f64, width: f64): f64 {
    if (shape === Waveform.WhiteNoise) return this.noise.white();
    if (shape === Waveform.BrownNoise) return this.noise.brown();
    return shape === Waveform.PinkNoise ? this.noise.pink() : tone(shape, phase, step, width);
  }

  private reseed(): void {
    this.seed = this.voice.seedFor(this.ordinal);
    this.noise.seed(this.seed);
  }
}
