import type { Doubles } from "../buffers";
import { SMOOTHING_SECONDS } from "../clock";
import { flush, lesser } from "../dsp/math";
import { damping, integratorGain, loopGain, nextBand, nextLow } from "../dsp/svf";
import { FilterMode } from "../protocol";
import { SCRATCH_A, SCRATCH_B, SCRATCH_C, Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstCorner, Unit } from "./unit";

/** Twelve decibels an octave. A mode is a mix of the input, the band-pass and the low-pass. */
export class Filter extends Unit {
  private band: f64 = 0;
  private low: f64 = 0;
  private readonly g: Signal = new Signal();
  private readonly k: Signal = new Signal();
  private currentMode: FilterMode = FilterMode.Off;
  private readonly inputLevel: Signal = new Signal();
  private readonly bandLevel: Signal = new Signal();
  private readonly lowLevel: Signal = new Signal();
  private fadeEnd: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Doubles,
    private readonly input: Signal,
    private readonly mode: Signal,
    private readonly cutoffHertz: Signal,
    private readonly resonance: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override reset(now: f64): void {
    this.band = 0;
    this.low = 0;
    this.fadeTo(this.mode.at(now) as i32, now, 0);
  }

  override plan(now: f64): f64 {
    const clock = this.voice.clock;
    const mode = this.mode.at(now) as i32;
    if (mode !== this.currentMode) this.fadeTo(mode, now, clock.framesIn(SMOOTHING_SECONDS));
    if (this.isBypassed(now)) {
      this.band = 0;
      this.low = 0;
      return this.input.cornerAfter(now);
    }
    this.band = flush(this.band);
    this.low = flush(this.low);

    const hertz = this.cutoffHertz;
    const resonance = this.resonance;
    const knot = this.voice.knot;
    let end = lesser(hertz.knotAfter(now, knot), resonance.knotAfter(now, knot));
    end = lesser(end, firstCorner(now, this.input, this.inputLevel));
    const g = integratorGain(hertz.at(now) / clock.rate);
    const k = damping(resonance.at(now));
    this.g.draw(now, g, end, hertz.isSteady(now) ? g : integratorGain(hertz.at(end) / clock.rate));
    this.k.draw(now, k, end, resonance.isSteady(now) ? k : damping(resonance.at(end)));
    return end;
  }

  override render(now: f64, frames: i32): void {
    const input = this.input.read(SCRATCH_A, now, frames);
    const out = this.out.samples;
    if (this.isBypassed(now)) {
      if (out !== input) for (let i = 0; i < frames; i++) out[i] = input[i];
    } else if (now >= this.fadeEnd && this.cutoffHertz.isSteady(now) && this.k.isSteady(now)) {
      this.renderSteady(input, frames);
    } else {
      this.renderMoving(input, now, frames);
    }
  }

  private isBypassed(now: f64): bool {
    return this.currentMode === FilterMode.Off && now >= this.fadeEnd;
  }

  private fadeTo(mode: FilterMode, now: f64, frames: f64): void {
    const high = mode === FilterMode.Highpass ? 1.0 : 0.0;
    this.currentMode = mode;
    this.fadeEnd = now + frames;
    this.inputLevel.rampTo(mode === FilterMode.Off ? 1.0 : high, now, frames);
    this.bandLevel.rampTo(mode === FilterMode.Bandpass ? 1.0 : -high, now, frames);
    this.lowLevel.rampTo(mode === FilterMode.Lowpass ? 1.0 : -high, now, frames);
  }

  private renderSteady(input: Doubles, frames: i32): void {
    const out = this.out.samples;
    const g = this.g.target;
    const loop = loopGain(g, this.k.target);
    const inputLevel = this.inputLevel.target;
    const bandLevel = 0.5 * this.bandLevel.target * this.k.target;
    const lowLevel = 0.5 * this.lowLevel.target;
    let band = this.band;
    let low = this.low;
    for (let i = 0; i < frames; i++) {
      const x = input[i];
      const newBand = nextBand(band, x - low, g, loop);
      const newLow = nextLow(low, band, x - low, g, loop);
      out[i] = inputLevel * x + bandLevel * (band + newBand) + lowLevel * (low + newLow);
      band = newBand;
      low = newLow;
    }
    this.band = band;
    this.low = low;
  }

  private renderMoving(input: Doubles, now: f64, frames: i32): void {
    const out = this.out.samples;
    const gs = this.readGains(now, frames);
    const ks = this.k.read(SCRATCH_C, now, frames);
    const isFading = now < this.fadeEnd;
    let inputLevel = this.inputLevel.target;
    let bandLevel = this.bandLevel.target;
    let lowLevel = this.lowLevel.target;
    let band = this.band;
    let low = this.low;
    for (let i = 0; i < frames; i++) {
      if (isFading) {
        inputLevel = this.inputLevel.at(now + i);
        bandLevel = this.bandLevel.at(now + i);
        lowLevel = this.lowLevel.at(now + i);
      }
      const x = input[i];
      const g = gs[i];
      const k = ks[i];
      const loop = loopGain(g, k);
      const newBand = nextBand(band, x - low, g, loop);
      const newLow = nextLow(low, band, x - low, g, loop);
      out[i] =
        inputLevel * x + 0.5 * (bandLevel * k * (band + newBand) + lowLevel * (low + newLow));
      band = newBand;
      low = newLow;
    }
    this.band = band;
    this.low = low;
  }

  private readGains(now: f64, frames: i32): Doubles {
    if (!this.cutoffHertz.isAudio) return this.g.read(SCRATCH_B, now, frames);
    const hertz = this.cutoffHertz.samples;
    const secondsPerFrame = 1.0 / this.voice.clock.rate;
    for (let i = 0; i < frames; i++) SCRATCH_B[i] = integratorGain(hertz[i] * secondsPerFrame);
    return SCRATCH_B;
  }
}
