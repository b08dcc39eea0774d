import { type Doubles, doubles } from "../buffers";
import { FADE_SECONDS } from "../clock";
import { clamp, flush, lesser, mix, sine, smoothstep, wrap } from "../dsp/math";
import { Noise } from "../dsp/noise";
import { pulse, sawtooth, triangle } from "../dsp/waveforms";
import { Waveform } from "../protocol";
import { BLOCK_FRAMES, SCRATCH_A, SCRATCH_B, SCRATCH_C, Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstCorner, Unit } from "./unit";

const PHASES: Doubles = doubles(BLOCK_FRAMES);
const STEPS: Doubles = doubles(BLOCK_FRAMES);
const CYCLES_PER_RADIAN: f64 = 0.5 / Math.PI;

/** A band-limited waveform or a noise, with a sine that modulates its phase. */
export class Oscillator extends Unit {
  private phase: f64 = 0;
  private modulatorPhase: f64 = 0;
  /** The modulator's latest push on the phase, in cycles. */
  private offset: f64 = 0;
  private isModulated: bool = false;
  private shape: Waveform = Waveform.Sine;
  private fadingShape: Waveform = Waveform.Sine;
  /** From 0 to 1 while `shape` takes over from `fadingShape`. */
  private readonly crossfade: Signal = new Signal();
  private readonly noise: Noise = new Noise();
  private seed: i32 = 0;

  constructor(
    voice: VoiceState,
    buffer: Doubles,
    private readonly stepIndex: i32,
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
    this.phase = 0;
    this.offset = 0;
    this.isModulated = false;
    this.shape = this.waveform.at(now) as i32;
    this.crossfade.hold(1);
    this.reseed();
  }

  override plan(now: f64): f64 {
    this.phase = flush(this.phase);
    this.noise.setRate(this.voice.clock.rate);
    if (this.voice.seedFor(this.stepIndex) !== this.seed) this.reseed();

    const shape = this.waveform.at(now) as i32;
    if (shape !== this.shape && this.crossfade.isSteady(now)) {
      this.fadingShape = this.shape;
      this.shape = shape;
      this.crossfade.draw(now, 0, now + this.voice.clock.framesIn(FADE_SECONDS), 1);
    }

    // The modulator rests while unused, and comes back in step with the carrier.
    if (!this.isModulated) this.modulatorPhase = wrap(this.phase * this.fmMultiple.at(now));
    this.isModulated = !this.fmRadians.isZero(now);

    let end = firstCorner(now, this.hertz, this.crossfade);
    end = lesser(end, firstCorner(now, this.fmMultiple, this.fmRadians));
    return lesser(end, this.width.cornerAfter(now));
  }

  override render(now: f64, frames: i32): void {
    const out = this.out.samples;
    this.advance(now, frames);
    if (this.isModulated) this.modulate(now, frames);
    this.shapeInto(out, this.shape, now, frames);
    if (this.crossfade.isSteady(now)) return;

    this.shapeInto(SCRATCH_B, this.fadingShape, now, frames);
    const amount = this.crossfade.read(SCRATCH_C, now, frames);
    for (let i = 0; i < frames; i++) out[i] = mix(SCRATCH_B[i], out[i], smoothstep(amount[i]));
  }

  private reseed(): void {
    this.seed = this.voice.seedFor(this.stepIndex);
    this.noise.seed(this.seed);
  }

  private advance(now: f64, frames: i32): void {
    const hertz = this.hertz.read(SCRATCH_A, now, frames);
    const secondsPerFrame = 1.0 / this.voice.clock.rate;
    const phases = PHASES;
    const steps = STEPS;
    let phase = this.phase;
    for (let i = 0; i < frames; i++) {
      const step = clamp(hertz[i] * secondsPerFrame, -0.5, 0.5);
      phases[i] = phase;
      steps[i] = step;
      phase += step;
      if (phase >= 1.0 || phase < 0.0) phase = wrap(phase);
    }
    this.phase = phase;
  }

  private modulate(now: f64, frames: i32): void {
    const multiples = this.fmMultiple.read(SCRATCH_A, now, frames);
    const radians = this.fmRadians.read(SCRATCH_B, now, frames);
    const phases = PHASES;
    const steps = STEPS;
    let phase = this.modulatorPhase;
    let lastOffset = this.offset;
    for (let i = 0; i < frames; i++) {
      const step = steps[i];
      const offset = sine(phase) * radians[i] * CYCLES_PER_RADIAN;
      phases[i] = wrap(phases[i] + offset);
      steps[i] = clamp(step + offset - lastOffset, -1, 1);
      lastOffset = offset;
      phase += step * multiples[i];
      if (phase >= 1.0 || phase < 0.0) phase = wrap(phase);
    }
    this.modulatorPhase = phase;
    this.offset = lastOffset;
  }

  private shapeInto(out: Doubles, shape: Waveform, now: f64, frames: i32): void {
    const phases = PHASES;
    const steps = STEPS;
    const noise = this.noise;
    switch (shape) {
      case Waveform.Sine:
        for (let i = 0; i < frames; i++) out[i] = sine(phases[i]);
        break;
      case Waveform.Triangle:
        for (let i = 0; i < frames; i++) out[i] = triangle(phases[i], Math.abs(steps[i]));
        break;
      case Waveform.Sawtooth:
        for (let i = 0; i < frames; i++) out[i] = sawtooth(phases[i], Math.abs(steps[i]));
        break;
      case Waveform.Square: {
        const widths = this.width.read(SCRATCH_A, now, frames);
        for (let i = 0; i < frames; i++) {
          out[i] = pulse(phases[i], Math.abs(steps[i]), clamp(widths[i], 0.01, 0.99));
        }
        break;
      }
      case Waveform.WhiteNoise:
        for (let i = 0; i < frames; i++) out[i] = noise.white();
        break;
      case Waveform.BrownNoise:
        for (let i = 0; i < frames; i++) out[i] = noise.brown();
        break;
      default:
        for (let i = 0; i < frames; i++) out[i] = noise.pink();
    }
  }
}
