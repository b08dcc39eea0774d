import { clear, copy, type Floats, floats, from } from "../buffers";
import { marginFrames, WIDEST_KERNEL } from "../dsp/interpolation";
import { clamp, lesser } from "../dsp/math";
import { sampleBetween } from "../dsp/sinc";
import { SfxrControls } from "../sfxr/controls";
import { SFXR_RATE, Slider } from "../sfxr/protocol";
import { SfxrSynthesizer } from "../sfxr/synthesizer";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

const HISTORY_FRAMES: i32 = 256;
/** The unit checks this often whether its sound has ended, so that the voice can be freed. */
const END_WATCH_FRAMES: f64 = 128.0;
const NOISE_ORDINAL: i32 = -1000;

/** An sfxr sound from each note-on, to its own end. It is made at sfxr's rate and resampled, so it is the same at any other. */
export class Sfxr extends Unit {
  private readonly controls: SfxrControls;
  private readonly synthesizer: SfxrSynthesizer;
  /** The latest frames that were synthesized at sfxr's rate. */
  private readonly history: Floats = floats(HISTORY_FRAMES);
  private filled: i32 = 0;
  /** The resampler's position in `history`. */
  private position: f64 = 0;
  /** How many frames of silence have been made since the sound ended. */
  private silentFrames: f64 = 0;

  /** The sliders are the parameters from `firstSlider` on. */
  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly firstSlider: i32,
    private readonly pitchScale: Signal,
    isJsfxr: bool,
  ) {
    super(voice);
    const controls = new SfxrControls(isJsfxr);
    this.controls = controls;
    this.synthesizer = new SfxrSynthesizer(controls);
    this.renderInto(buffer);
  }

  override noteOn(_now: f64): void {
    const sliders = this.controls.sliders;
    for (let i = 0; i < Slider.Count; i++)
      sliders[i] = this.voice.parameters.line(this.firstSlider + i).target;
    sliders[Slider.Wave] = Math.round(sliders[Slider.Wave]);
    this.controls.start();
    this.synthesizer.start(this.voice.seedFor(NOISE_ORDINAL));
    this.silentFrames = 0;
    this.emptyHistory();
  }

  override plan(now: f64): f64 {
    const hasEnded =
      this.silentFrames >
      (this.filled as f64) - this.position + (marginFrames(this.step(), true) as f64);
    if (hasEnded && !this.out.hasEnded) this.voice.wantsFullPlan = true;
    this.out.hasEnded = hasEnded;
    const end = this.out.hasEnded ? Infinity : now + END_WATCH_FRAMES;
    return lesser(end, this.pitchScale.breakpointAfter(now));
  }

  override hasTail(): bool {
    return true;
  }

  override tailSeconds(_now: f64): f64 {
    return this.out.hasEnded ? 0.0 : Infinity;
  }

  override skip(_now: f64, frames: f64): void {
    const controls = this.controls;
    const ahead = this.position + frames * this.step() - this.filled;
    if (ahead < 0) {
      this.position += frames * this.step();
      return;
    }
    const count = Math.floor(ahead) * this.framesPerSample();
    let done = 0.0;
    for (; done < count && !controls.hasEnded; done++) controls.advance();
    this.synthesizer.skip(done);
    this.silentFrames += (count - done) / this.framesPerSample();
    this.emptyHistory();
    this.position += ahead - Math.floor(ahead);
  }

  override render(now: f64, frames: i32): void {
    const step = this.step();
    const margin = marginFrames(step, true);
    for (let i = 0; i < frames; i++) {
      const pitchScale = clamp(this.pitchScale.sample(i, now + i), 1e-3, 1e3);
      while (this.filled <= (this.position as i32) + margin) this.makeSample(pitchScale);
      const isOnFrame = step === 1 && this.position === Math.floor(this.position);
      this.out.samples[i] = isOnFrame
        ? this.history[this.position as i32]
        : sampleBetween(this.history, this.position, clamp(step, 1, WIDEST_KERNEL));
      this.position += step;
    }
  }

  private step(): f64 {
    return this.controls.sliders[Slider.SampleRate] / this.voice.clock.rate;
  }

  /** At a lower sample rate, jsfxr takes the mean of this many frames. */
  private framesPerSample(): f64 {
    return Math.floor(SFXR_RATE / clamp(this.controls.sliders[Slider.SampleRate], 1, SFXR_RATE));
  }

  private emptyHistory(): void {
    this.filled = marginFrames(WIDEST_KERNEL, true);
    this.position = this.filled as f64;
    clear(this.history, this.filled);
  }

  private makeSample(pitchScale: f64): void {
    const controls = this.controls;
    if (this.filled === HISTORY_FRAMES) {
      const dropped = (this.position as i32) - marginFrames(WIDEST_KERNEL, true);
      this.filled -= dropped;
      this.position -= dropped as f64;
      copy(this.history, from(this.history, dropped), this.filled);
    }
    const count = this.framesPerSample();
    let sum = 0.0;
    for (let i = 0.0; i < count && !controls.hasEnded; i++) {
      controls.advance();
      controls.prepareSound();
      if (!controls.hasEnded) sum += this.synthesizer.next(pitchScale);
    }
    if (controls.hasEnded) this.silentFrames++;
    this.history[this.filled++] = (sum / count) as f32;
  }
}
