// What sfxr's sliders mean. The formulas and their constants are those of Tomas Pettersson's sfxr, and
// count in its frames. Where jsfxr departs from them, `isJsfxr` chooses.

import { type Doubles, doubles } from "../buffers";
import { clamp, greater, lesser } from "../dsp/math";
import { Slider } from "./protocol";

/**
 * The oscillator and the filters take this many steps in each frame. Periods are counted in these
 * steps.
 */
export const OVERSAMPLING: i32 = 8;
export const PHASER_STEPS: i32 = 1024;

function signedSquare(x: f64): f64 {
  return x * Math.abs(x);
}

function periodOf(slider: f64): f64 {
  return 100.0 / (slider * slider + 0.001);
}

function stageFrames(slider: f64): f64 {
  return Math.floor(slider * slider * 100000.0);
}

function waitFrames(speed: f64): f64 {
  return Math.floor((1.0 - speed) * (1.0 - speed) * 20000.0 + 32.0);
}

/** The controls of sfxr that change once in a frame: pitch, duty, level and the phaser's delay. */
export class SfxrControls {
  /** The sliders' values when the note began. */
  readonly sliders: Doubles = doubles(Slider.Count);
  hasEnded: bool = true;
  /** The oscillator's period, with the vibrato applied. */
  period: f64 = 0;
  duty: f64 = 0;
  level: f64 = 0;
  phaserSteps: i32 = 0;
  highpass: f64 = 0;
  private frame: f64 = 0;
  private repeatFrame: f64 = 0;
  private changeFrame: f64 = 0;
  private plainPeriod: f64 = 0;
  private longestPeriod: f64 = 0;
  private slide: f64 = 0;
  private attackEnd: f64 = 0;
  private sustainEnd: f64 = 0;
  private decayEnd: f64 = 0;

  constructor(readonly isJsfxr: bool) {}

  start(): void {
    const sliders = this.sliders;
    this.hasEnded = false;
    this.frame = 0;
    this.longestPeriod = periodOf(sliders[Slider.MinFrequency]);
    this.highpass = 0.1 * sliders[Slider.HighpassCutoff] * sliders[Slider.HighpassCutoff];
    // Each stage lasts a frame longer than its slider says.
    this.attackEnd = stageFrames(sliders[Slider.Attack]) + 1.0;
    this.sustainEnd = this.attackEnd + stageFrames(sliders[Slider.Sustain]) + 1.0;
    this.decayEnd = this.sustainEnd + stageFrames(sliders[Slider.Decay]) + 1.0;
    this.repeat();
  }

  /** Goes on to the next frame. */
  advance(): void {
    const sliders = this.sliders;
    const frame = ++this.frame;
    if (frame >= this.repeatFrame) this.repeat();
    if (frame >= this.changeFrame) {
      const amount = sliders[Slider.ChangeAmount];
      this.plainPeriod *= 1.0 - signedSquare(amount) * (amount >= 0 ? 0.9 : 10.0);
      this.changeFrame = Infinity;
    }
    this.slide -=
      0.000001 *
      sliders[Slider.DeltaSlide] *
      sliders[Slider.DeltaSlide] *
      sliders[Slider.DeltaSlide];
    this.plainPeriod *= this.slide;
    const isTooLow = this.plainPeriod > this.longestPeriod;
    if (isTooLow) this.plainPeriod = this.longestPeriod;
    this.hasEnded = frame >= this.decayEnd || (isTooLow && sliders[Slider.MinFrequency] > 0);
    this.duty = clamp(this.duty - 0.00005 * sliders[Slider.DutySweep], 0, 0.5);
    this.highpass = clamp(
      this.highpass * (1.0 + 0.0003 * sliders[Slider.HighpassSweep]),
      0.00001,
      0.1,
    );
  }

  /**
   * Computes the vibrato, the phaser's delay and the level, which a skipped frame does not need.
   */
  prepareSound(): void {
    const sliders = this.sliders;
    const frame = this.frame;
    const depth = 0.5 * sliders[Slider.VibratoDepth];
    const angle = 0.01 * sliders[Slider.VibratoSpeed] * sliders[Slider.VibratoSpeed] * frame;
    this.period = depth > 0 ? this.plainPeriod * (1.0 + depth * Math.sin(angle)) : this.plainPeriod;
    const offset =
      1020.0 * signedSquare(sliders[Slider.PhaserOffset]) +
      frame * signedSquare(sliders[Slider.PhaserSweep]);
    this.phaserSteps = lesser(
      Math.abs(this.isJsfxr ? Math.floor(offset) : offset),
      (PHASER_STEPS - 1) as f64,
    ) as i32;
    if (frame < this.attackEnd) this.level = this.progress(0, this.attackEnd);
    else if (frame < this.sustainEnd)
      this.level =
        1.0 + 2.0 * sliders[Slider.Punch] * (1.0 - this.progress(this.attackEnd, this.sustainEnd));
    else this.level = 1.0 - this.progress(this.sustainEnd, this.decayEnd);
  }

  private progress(start: f64, end: f64): f64 {
    return (this.frame - start) / greater(end - start - 1.0, 1);
  }

  /**
   * Restarts the pitch and the duty. jsfxr times the pitch change from the note's start, and sfxr
   * from this restart.
   */
  private repeat(): void {
    const sliders = this.sliders;
    const changeSpeed = sliders[Slider.ChangeSpeed];
    this.plainPeriod = periodOf(sliders[Slider.Frequency]);
    this.slide = 1.0 - 0.01 * sliders[Slider.Slide] * sliders[Slider.Slide] * sliders[Slider.Slide];
    this.duty = 0.5 - 0.5 * sliders[Slider.Duty];
    this.changeFrame =
      changeSpeed === 1
        ? Infinity
        : waitFrames(changeSpeed) + (this.isJsfxr ? 1.0 : greater(this.frame - 1.0, 0));
    this.repeatFrame =
      sliders[Slider.RepeatSpeed] === 0
        ? Infinity
        : this.frame + waitFrames(sliders[Slider.RepeatSpeed]);
  }
}
