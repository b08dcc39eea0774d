import { type Floats, floats, from } from "../buffers";
import { SMOOTHING_SECONDS } from "../clock";
import { clamp, lesser, mix } from "../dsp/math";
import { damping } from "../dsp/resonance";
import { Blend, integratorGain, Svf, Tuning } from "../dsp/svf";
import { all, first, lerp, load, mul, second, store, VECTOR_LENGTH, vector } from "../dsp/vector";
import { FilterMode } from "../protocol";
import { RIGHT, SCRATCH_A, SCRATCH_B, SCRATCH_C, SCRATCH_D, Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstBreakpoint, Unit } from "./unit";

const MOST_DECIBELS: f64 = 48.0;
const LOWEST_Q: f64 = 0.05;
const HIGHEST_Q: f64 = 100.0;

/** All filters share this scratch object, which is safe since they render one after another. */
const TUNING: Tuning = new Tuning();

/**
 * The filter processes vectors of four frames, counted from the voice's plan. If a block ends
 * within a vector, its frames are kept here and filtered again with the next block, so that
 * splitting changes no bit.
 */
class Unfinished {
  private readonly held: Floats = floats(VECTOR_LENGTH);

  /** Returns `samples` with the `count` held ones before them. */
  prepend(samples: Floats, count: i32, frames: i32): Floats {
    const joined = from(samples, -count);
    for (let i = 0; i < count; i++) joined[i] = this.held[i];
    if (((count + frames) & (VECTOR_LENGTH - 1)) !== 0)
      store(this.held, 0, load(joined, (count + frames) & -VECTOR_LENGTH));
    return joined;
  }
}

class FilterSide {
  readonly svf: Svf = new Svf();
  readonly unfinished: Unfinished = new Unfinished();
}

/** A state-variable filter of 12 dB an octave. */
export class Filter extends Unit {
  private readonly left: FilterSide = new FilterSide();
  private readonly right: FilterSide = new FilterSide();
  private readonly g: Signal = new Signal();
  private readonly k: Signal = new Signal();
  private currentMode: FilterMode = FilterMode.Off;
  protected readonly blend: Blend = new Blend();
  private readonly fadingBlend: Blend = new Blend();
  /** This rises from 0 to 1 while `blend` replaces `fadingBlend`. */
  private readonly crossfade: Signal = new Signal();
  private readonly unfinishedCutoff: Unfinished = new Unfinished();
  /** These cache the latest conversion from resonance to damping. */
  private lastResonance: f64 = -1;
  private lastDamping: f64 = 0;

  /**
   * The filter's Q is that of `resonance` times `sharpness`. It is bypassed unless `switchedOn` is
   * above 0.
   */
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly input: Signal,
    private readonly mode: Signal,
    private readonly cutoffHertz: Signal,
    protected readonly resonance: Signal,
    protected readonly sharpness: Signal,
    private readonly switchedOn: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override reset(now: f64): void {
    this.left.svf.clear();
    this.fadeTo(this.modeAt(now), now, 0);
  }

  override plan(now: f64): f64 {
    const clock = this.voice.clock;
    const mode = this.modeAt(now);
    if (mode !== this.currentMode) this.fadeTo(mode, now, clock.framesIn(SMOOTHING_SECONDS));
    if (this.isBypassed(now)) {
      this.left.svf.clear();
      this.right.svf.clear();
      return this.input.breakpointAfter(now);
    }
    this.left.svf.flush();
    if (now === this.voice.wideFrame) this.right.svf.copy(this.left.svf);
    else if (this.voice.isWide()) this.right.svf.flush();

    const hertz = this.cutoffHertz;
    const nextTick = this.voice.nextTick;
    let end = lesser(hertz.tickAfter(now, nextTick), this.resonance.tickAfter(now, nextTick));
    end = lesser(end, firstBreakpoint(now, this.input, this.crossfade));
    end = lesser(
      end,
      lesser(this.sharpness.tickAfter(now, nextTick), this.switchedOn.breakpointAfter(now)),
    );
    const gs = integratorGain(
      mul(vector(hertz.at(now), hertz.at(end), 0, 0), all(1.0 / clock.rate)),
    );
    this.g.draw(now, first(gs) as f64, end, second(gs) as f64);
    const k = this.dampingAt(now);
    this.k.draw(now, k, end, this.dampingAt(end));
    return end;
  }

  override markNeeds(now: f64): void {
    if (this.isBypassed(now)) this.input.isNeeded = true;
    else super.markNeeds(now);
  }

  override rendersAudio(now: f64): bool {
    return !(this.isBypassed(now) && this.input.isAudio && this.input.samples === this.out.samples);
  }

  override render(now: f64, frames: i32): void {
    const samples = this.read(this.input, SCRATCH_A, now, frames);
    if (this.isBypassed(now)) {
      for (let i = 0; i < frames; i += VECTOR_LENGTH) store(this.out.samples, i, load(samples, i));
      return;
    }
    const redone = ((now - this.voice.planFrame) as i32) & (VECTOR_LENGTH - 1);
    const start = now - redone;
    const count = redone + frames;
    const tuning = TUNING;
    tuning.isGMoving = this.cutoffHertz.isAudio || !this.g.isSteady(now);
    tuning.isKMoving = !this.k.isSteady(now);
    tuning.ks = this.read(this.k, SCRATCH_C, start, tuning.isKMoving ? count : 1);
    tuning.gs = this.cutoffHertz.isAudio
      ? this.gainsOfAudio(redone, frames)
      : this.read(this.g, SCRATCH_B, start, tuning.isGMoving ? count : 1);
    const isFading = !this.crossfade.isSteady(now);

    for (let side = this.voice.isWide() ? 1 : 0; side >= 0; side--) {
      const channel = side === 0 ? this.left : this.right;
      const input = channel.unfinished.prepend(side === 0 ? samples : RIGHT, redone, frames);
      const out = from(side === 0 ? this.out.samples : RIGHT, -redone);
      const svf = channel.svf;
      if (redone > 0) svf.rewind();
      if (isFading) svf.preview(SCRATCH_D, input, tuning, this.fadingBlend, count);
      svf.run(out, input, tuning, this.blend, count);
      if (!isFading) continue;
      const progress = this.read(this.crossfade, SCRATCH_A, start, count);
      for (let i = 0; i < count; i += VECTOR_LENGTH) {
        store(out, i, lerp(load(SCRATCH_D, i), load(out, i), load(progress, i)));
      }
    }
  }

  private gainsOfAudio(redone: i32, frames: i32): Floats {
    const hertz = this.unfinishedCutoff.prepend(this.cutoffHertz.samples, redone, frames);
    const secondsPerFrame = all(1.0 / this.voice.clock.rate);
    for (let i = 0; i < redone + frames; i += VECTOR_LENGTH) {
      store(SCRATCH_B, i, integratorGain(mul(load(hertz, i), secondsPerFrame)));
    }
    return SCRATCH_B;
  }

  private isBypassed(now: f64): bool {
    return this.currentMode === FilterMode.Off && this.crossfade.isSteady(now);
  }

  private modeAt(now: f64): FilterMode {
    return this.switchedOn.exceeds(0, now) ? (this.mode.at(now) as i32) : FilterMode.Off;
  }

  protected dampingAt(frame: f64): f64 {
    const resonance = this.resonance.at(frame);
    if (resonance !== this.lastResonance) this.lastDamping = damping(resonance);
    this.lastResonance = resonance;
    return this.lastDamping / this.sharpness.at(frame);
  }

  private fadeTo(mode: FilterMode, now: f64, frames: f64): void {
    const blend = this.blend;
    const fading = this.fadingBlend;
    const progress = this.crossfade.at(now);
    fading.input = mix(fading.input, blend.input, progress);
    fading.band = mix(fading.band, blend.band, progress);
    fading.low = mix(fading.low, blend.low, progress);

    const high = mode === FilterMode.Highpass ? 1.0 : 0.0;
    blend.input = mode === FilterMode.Off ? 1.0 : high;
    blend.band = mode === FilterMode.Bandpass ? 1.0 : -high;
    blend.low = mode === FilterMode.Lowpass ? 1.0 : -high;
    this.currentMode = mode;
    this.crossfade.draw(now, 0, now + frames, 1);
  }
}

/**
 * A peaking equalizer: the input plus a share of its band-pass. `resonance` is its gain in
 * decibels, and `sharpness` its Q. As in Robert Bristow-Johnson's cookbook, a cut undoes a boost of
 * the same size.
 */
export class Equalizer extends Filter {
  override plan(now: f64): f64 {
    const blend = this.blend;
    blend.input = 1;
    blend.band = this.gainAt(now) - 1.0;
    blend.low = 0;
    return super.plan(now);
  }

  protected override dampingAt(frame: f64): f64 {
    return (
      1.0 / (clamp(this.sharpness.at(frame), LOWEST_Q, HIGHEST_Q) * Math.sqrt(this.gainAt(frame)))
    );
  }

  private gainAt(frame: f64): f64 {
    return Math.exp(
      (clamp(this.resonance.at(frame), -MOST_DECIBELS, MOST_DECIBELS) * Math.LN10) / 20.0,
    );
  }
}
