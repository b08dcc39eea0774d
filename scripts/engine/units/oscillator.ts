import { clear, type Floats, padded } from "../buffers";
import { FADE_SECONDS } from "../clock";
import { ChipNoise } from "../dsp/chip-noise";
import { ease } from "../dsp/curves";
import { clamp, lesser } from "../dsp/math";
import { Noise } from "../dsp/noise";
import { PhaseCounter, toFixed } from "../dsp/phase";
import { all, lerp, load, mul, store, VECTOR_LENGTH, within } from "../dsp/vector";
import { BARE_PHASES, WAVEFORM_RENDERER } from "../dsp/waveform-renderer";
import { Waveform } from "../protocol";
import { BLOCK_FRAMES, SCRATCH_A, SCRATCH_B, SCRATCH_C, SCRATCH_D, Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstBreakpoint, Unit } from "./unit";

const CYCLES_PER_RADIAN: f64 = 0.5 / Math.PI;
const WIDTHS: Floats = padded(BLOCK_FRAMES);

/** Converts hertz to cycles a frame, limited to the Nyquist frequency. @inline */
function stepFor(hertz: f64, secondsPerFrame: f64): f64 {
  return clamp(hertz * secondsPerFrame, -0.5, 0.5);
}

/** The phases of one copy of an oscillator. Only unison has more than one copy. */
export class Copy {
  readonly carrier: PhaseCounter = new PhaseCounter();
  readonly modulator: PhaseCounter = new PhaseCounter();
  /** The copy's frequency divided by the note's. */
  ratio: f64 = 1;
  /** The latest offset that modulation added to the phase, in cycles. */
  lastPhaseOffset: f32 = 0;
}

/**
 * A band-limited waveform or a noise. Its phase is modulated by a built-in sine, or else by
 * `phase`. The built-in sine needs its settings and the frequency to be lines.
 */
export class Oscillator extends Unit {
  protected readonly lead: Copy = new Copy();
  /** The frequency in cycles a frame. It is not used if the frequency is an audio signal. */
  private readonly step: Signal = new Signal();
  private shape: Waveform = Waveform.Sine;
  private fadingShape: Waveform = Waveform.Sine;
  /** This rises from 0 to 1 while `shape` replaces `fadingShape`. */
  private readonly crossfade: Signal = new Signal();
  private isModulated: bool = false;
  private wasModulated: bool = false;
  private firstFrame: f64 = 0;
  private readonly noise: Noise = new Noise();
  private readonly chipNoise: ChipNoise = new ChipNoise();
  private seed: i32 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly ordinal: i32,
    protected readonly waveform: Signal,
    private readonly hertz: Signal,
    private readonly width: Signal,
    private readonly fmMultiple: Signal,
    private readonly fmRadians: Signal,
    private readonly phase: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override reset(now: f64): void {
    this.lead.carrier.phase = 0;
    this.lead.lastPhaseOffset = 0;
    this.firstFrame = now;
    this.isModulated = false;
    this.shape = this.waveform.at(now) as i32;
    this.crossfade.hold(1);
    this.reseed();
  }

  override plan(now: f64): f64 {
    const end = this.planNote(now);
    this.planPace(this.lead, now);
    return end;
  }

  override skip(now: f64, frames: f64): void {
    this.skipCopy(this.lead, now, frames);
  }

  override render(now: f64, frames: i32): void {
    this.renderCopy(this.lead, this.out.samples, now, frames);
  }

  protected isNoise(now: f64): bool {
    return this.shape >= Waveform.WhiteNoise && this.crossfade.isSteady(now);
  }

  /** Plans what all copies share. @inline */
  protected planNote(now: f64): f64 {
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
    this.wasModulated = this.isModulated;
    this.isModulated = !this.fmRadians.isZero(now);

    let end = lesser(
      firstBreakpoint(now, this.hertz, this.crossfade),
      firstBreakpoint(now, this.fmRadians, this.width),
    );
    end = lesser(end, this.phase.breakpointAfter(now));
    end = lesser(end, this.fmMultiple.tickAfter(now, this.voice.nextTick));
    if (this.hertz.isAudio) return end;
    const secondsPerFrame = 1.0 / this.voice.clock.rate;
    const from = stepFor(this.hertz.at(now), secondsPerFrame);
    const to = stepFor(this.hertz.at(end), secondsPerFrame);
    // A frequency that runs into the Nyquist limit is no longer one straight line, so it is planned
    // at each control tick.
    if (from !== to && (Math.abs(from) === 0.5 || Math.abs(to) === 0.5))
      end = lesser(end, this.voice.nextTick);
    this.step.draw(now, from, end, stepFor(this.hertz.at(end), secondsPerFrame));
    return end;
  }

  /** @inline */
  protected planPace(copy: Copy, now: f64): void {
    const step = this.step.at(now) * copy.ratio;
    const change = this.step.slopeAt(now) * copy.ratio;
    copy.carrier.setPace(step, change);
    if (!this.isModulated) return;
    // The modulator does not advance while it is unused, so it is put back in phase with the
    // carrier here.
    const multiple = this.fmMultiple.at(now);
    if (!this.wasModulated) copy.modulator.phase = toFixed(copy.carrier.cycles() * multiple);
    copy.modulator.setPace(step * multiple, change * multiple);
  }

  protected skipCopy(copy: Copy, now: f64, frames: f64): void {
    const step = stepFor(this.hertz.meanOver(now, frames), 1.0 / this.voice.clock.rate);
    const cycles = frames * step * copy.ratio;
    copy.carrier.phase += toFixed(cycles);
    copy.modulator.phase += toFixed(cycles * this.fmMultiple.at(now));
  }

  protected renderCopy(copy: Copy, out: Floats, now: f64, frames: i32): void {
    this.prepareRenderer(copy, now, frames);
    this.renderAs(this.shape, copy, out, frames);
    if (!this.crossfade.isSteady(now)) this.addFadingShape(copy, out, now, frames);
    copy.lastPhaseOffset = WAVEFORM_RENDERER.lastPhaseOffset;
    if (!WAVEFORM_RENDERER.isGiven) copy.carrier.advance(frames);
  }

  /** @inline */
  private prepareRenderer(copy: Copy, now: f64, frames: i32): void {
    const renderer = WAVEFORM_RENDERER;
    const planFrame = this.voice.planFrame;
    renderer.elapsed = now - planFrame;
    renderer.isGiven = false;
    renderer.isPhaseModulated = false;
    if (this.isModulated) {
      renderer.run(Waveform.Sine, copy.modulator, SCRATCH_C, frames);
      copy.modulator.advance(frames);
      const radians = this.fmRadians;
      renderer.depth.set(
        radians.at(planFrame) * CYCLES_PER_RADIAN,
        radians.slopeAt(planFrame) * CYCLES_PER_RADIAN,
      );
      renderer.isPhaseModulated = true;
      renderer.phaseOffsets = SCRATCH_C;
    } else if (!this.phase.isZero(now)) {
      renderer.depth.set(1, 0);
      renderer.isPhaseModulated = true;
      renderer.phaseOffsets = this.read(this.phase, SCRATCH_C, now, frames);
      if (now === this.firstFrame) copy.lastPhaseOffset = renderer.phaseOffsets[0];
    }
    renderer.lastPhaseOffset = copy.lastPhaseOffset;
    renderer.step.set(
      this.step.at(planFrame) * copy.ratio,
      this.step.slopeAt(planFrame) * copy.ratio,
    );
    renderer.width.set(this.width.at(planFrame), this.width.slopeAt(planFrame));
    if (this.hertz.isAudio || this.width.isAudio) this.followAudio(copy, now, frames);
  }

  private followAudio(copy: Copy, now: f64, frames: i32): void {
    const hertz = this.read(this.hertz, SCRATCH_A, now, frames);
    const rate = this.voice.clock.rate;
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      const audible = within(load(hertz, i), -0.5 * rate, 0.5 * rate);
      store(SCRATCH_A, i, audible);
      store(SCRATCH_B, i, mul(audible, all(1.0 / rate)));
    }
    copy.carrier.follow(SCRATCH_A, SCRATCH_A, 1.0 / rate, frames);
    WAVEFORM_RENDERER.isGiven = true;
    WAVEFORM_RENDERER.phases = SCRATCH_A;
    WAVEFORM_RENDERER.steps = SCRATCH_B;
    WAVEFORM_RENDERER.widths = this.read(this.width, WIDTHS, now, frames);
  }

  /** Copies of a noise would only be more noise, so all but the lead are silent. @inline */
  private renderAs(shape: Waveform, copy: Copy, out: Floats, frames: i32): void {
    const isTone = shape < Waveform.WhiteNoise;
    if (isTone || shape === Waveform.ChipNoise) {
      WAVEFORM_RENDERER.lastPhaseOffset = copy.lastPhaseOffset;
      WAVEFORM_RENDERER.run(isTone ? shape : BARE_PHASES, copy.carrier, out, frames);
    }
    if (isTone) return;
    if (copy !== this.lead) clear(out, frames);
    else if (shape === Waveform.ChipNoise) this.chipNoise.fill(out, frames);
    else this.noise.fill(shape, out, this.voice.clock.speed, frames);
  }

  private addFadingShape(copy: Copy, out: Floats, now: f64, frames: i32): void {
    // From one noise to another there is no click to hide.
    if (this.shape >= Waveform.WhiteNoise && this.fadingShape >= Waveform.WhiteNoise) return;
    this.renderAs(this.fadingShape, copy, SCRATCH_D, frames);
    const progress = this.read(this.crossfade, SCRATCH_C, now, frames);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      store(out, i, lerp(load(SCRATCH_D, i), load(out, i), ease(load(progress, i))));
    }
  }

  private reseed(): void {
    this.seed = this.voice.seedFor(this.ordinal);
    this.noise.seed(this.seed);
    this.chipNoise.seed(this.seed);
  }
}
