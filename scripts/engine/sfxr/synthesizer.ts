import { clear, type Floats, floats } from "../buffers";
import { clamp, flush, greater, lesser } from "../dsp/math";
import { RANDOM_SCALE, scramble } from "../dsp/noise";
import { OVERSAMPLING, PHASER_STEPS, type SfxrControls } from "./controls";
import { SfxrWave, Slider } from "./protocol";

/** Each period of the noise has this many random steps. */
const NOISE_STEPS: f64 = 32.0;
const HIGHEST_LOWPASS: f64 = 0.1;

/**
 * sfxr's oscillator, its two filters and its phaser. They alias as the original's do, since that is
 * part of its sound.
 */
export class SfxrSynthesizer {
  private phase: f64 = 0;
  private noiseSeed: i32 = 0;
  private gain: f64 = 0;
  private lowpass: f64 = 0;
  private damping: f64 = 0;
  private low: f64 = 0;
  private lowSlope: f64 = 0;
  private high: f64 = 0;
  private readonly phaser: Floats = floats(PHASER_STEPS);
  private phaserHead: i32 = 0;

  constructor(private readonly controls: SfxrControls) {}

  start(noiseSeed: i32): void {
    const sliders = this.controls.sliders;
    const cutoff = sliders[Slider.LowpassCutoff];
    const resonance = sliders[Slider.LowpassResonance];
    this.noiseSeed = noiseSeed;
    this.gain = this.controls.isJsfxr
      ? Math.exp(sliders[Slider.Volume]) - 1.0
      : 0.4 * sliders[Slider.Volume];
    this.lowpass = HIGHEST_LOWPASS * cutoff * cutoff * cutoff;
    this.damping = lesser(
      (5.0 / (1.0 + 20.0 * resonance * resonance)) * (0.01 + this.lowpass),
      0.8,
    );
    this.phase = 0;
    this.low = 0;
    this.lowSlope = 0;
    this.high = 0;
    clear(this.phaser, PHASER_STEPS);
  }

  /** Advances the filter's sweep over frames that are not rendered. */
  skip(frames: f64): void {
    const sweep = 1.0 + 0.0001 * this.controls.sliders[Slider.LowpassSweep];
    this.lowpass = clamp(this.lowpass * Math.pow(sweep, frames * OVERSAMPLING), 0, HIGHEST_LOWPASS);
  }

  /** Renders one frame with the present controls. `pitchScale` divides the period. */
  next(pitchScale: f64): f64 {
    const controls = this.controls;
    const period = greater(Math.floor(controls.period / pitchScale), OVERSAMPLING as f64);
    const wave = controls.sliders[Slider.Wave] as i32;
    const isFiltered = controls.sliders[Slider.LowpassCutoff] !== 1;
    const sweep = 1.0 + 0.0001 * controls.sliders[Slider.LowpassSweep];
    let sum = 0.0;
    for (let step = 0; step < OVERSAMPLING; step++) {
      this.phase++;
      if (this.phase >= period) {
        this.phase -= period * Math.floor(this.phase / period);
        this.noiseSeed++;
      }
      const x = this.waveAt(wave, this.phase / period);
      const before = this.low;
      this.lowpass = lesser(this.lowpass * sweep, HIGHEST_LOWPASS);
      this.lowSlope = (this.lowSlope + (x - before) * this.lowpass) * (1.0 - this.damping);
      this.low = isFiltered ? before + this.lowSlope : x;
      this.high = (this.high + this.low - before) * (1.0 - controls.highpass);
      this.phaser[this.phaserHead] = this.high as f32;
      sum +=
        this.high +
        (this.phaser[(this.phaserHead - controls.phaserSteps) & (PHASER_STEPS - 1)] as f64);
      this.phaserHead = (this.phaserHead + 1) & (PHASER_STEPS - 1);
    }
    this.high = flush(this.high);
    this.lowSlope = flush(this.lowSlope);
    this.lowpass = flush(this.lowpass);
    return clamp((sum * controls.level * this.gain) / OVERSAMPLING, -1, 1);
  }

  /** jsfxr's sawtooth is a triangle that the duty skews. @inline */
  private waveAt(wave: SfxrWave, cycles: f64): f64 {
    const duty = this.controls.duty;
    if (wave === SfxrWave.Square) return cycles < duty ? 0.5 : -0.5;
    if (wave === SfxrWave.Sine) return Math.sin(2.0 * Math.PI * cycles);
    if (wave === SfxrWave.Noise)
      return (
        (scramble(scramble(this.noiseSeed, (cycles * NOISE_STEPS) as i32), 0) as f64) * RANDOM_SCALE
      );
    if (!this.controls.isJsfxr) return 1.0 - 2.0 * cycles;
    return cycles < duty
      ? (2.0 * cycles) / duty - 1.0
      : 1.0 - (2.0 * (cycles - duty)) / (1.0 - duty);
  }
}
