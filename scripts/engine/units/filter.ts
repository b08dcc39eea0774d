import type { Doubles } from "../buffers";
import { SMOOTHING_SECONDS } from "../clock";
import { flush, lesser } from "../dsp/math";
import { damping, integratorGain, loopGain, lowpass, nextBand, nextLow, output } from "../dsp/svf";
import { FilterMode } from "../protocol";
import { SCRATCH_A, Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstCorner, Unit } from "./unit";

/** Twelve decibels an octave. A mode is a mix of the input, the band-pass and the low-pass. */
export class Filter extends Unit {
  band: f64 = 0;
  low: f64 = 0;
  readonly g: Signal = new Signal();
  readonly k: Signal = new Signal();
  readonly inputLevel: Signal = new Signal();
  readonly bandLevel: Signal = new Signal();
  readonly lowLevel: Signal = new Signal();
  currentMode: FilterMode = FilterMode.Off;
  private fadeEnd: f64 = 0;
  private planFrame: f64 = 0;
  /** The resonance that `k` ends at. */
  private lastResonance: f64 = -1;

  constructor(
    voice: VoiceState,
    buffer: Doubles,
    readonly input: Signal,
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
    const isBypassed = this.isBypassed(now);
    this.planFrame = now;
    this.band = isBypassed ? 0.0 : flush(this.band);
    this.low = isBypassed ? 0.0 : flush(this.low);
    if (isBypassed) return this.input.cornerAfter(now);

    const hertz = this.cutoffHertz;
    const knot = this.voice.knot;
    let end = lesser(hertz.knotAfter(now, knot), this.resonance.knotAfter(now, knot));
    end = lesser(end, firstCorner(now, this.input, this.inputLevel));
    const g = integratorGain(hertz.at(now) / clock.rate);
    this.g.draw(now, g, end, integratorGain(hertz.at(end) / clock.rate));
    this.planDamping(now, end);
    return end;
  }

  isBypassed(now: f64): bool {
    return this.currentMode === FilterMode.Off && now >= this.fadeEnd;
  }

  /** Whether its coefficients stand still until its next plan. */
  isSteady(now: f64): bool {
    return now >= this.fadeEnd && this.cutoffHertz.isSteady(now) && this.k.isSteady(now);
  }

  override render(now: f64, frames: i32): void {
    const input = this.input.read(SCRATCH_A, now, frames);
    const out = this.out.samples;
    if (this.isBypassed(now)) {
      if (out !== input) for (let i = 0; i < frames; i++) out[i] = input[i];
    } else if (this.isSteady(now)) {
      this.run(false, false, input, now, frames);
    } else if (this.currentMode === FilterMode.Lowpass && now >= this.fadeEnd) {
      this.run(true, true, input, now, frames);
    } else {
      this.run(true, false, input, now, frames);
    }
  }

  private planDamping(now: f64, end: f64): void {
    const from = this.resonance.at(now);
    const to = this.resonance.at(end);
    const k = from === this.lastResonance ? this.k.target : damping(from);
    this.k.draw(now, k, end, to === from ? k : damping(to));
    this.lastResonance = to;
  }

  private fadeTo(mode: FilterMode, now: f64, frames: f64): void {
    const high = mode === FilterMode.Highpass ? 1.0 : 0.0;
    this.currentMode = mode;
    this.fadeEnd = now + frames;
    this.inputLevel.rampTo(mode === FilterMode.Off ? 1.0 : high, now, frames);
    this.bandLevel.rampTo(mode === FilterMode.Bandpass ? 1.0 : -high, now, frames);
    this.lowLevel.rampTo(mode === FilterMode.Lowpass ? 1.0 : -high, now, frames);
  }

  /** Each call is compiled to a loop of its own. @inline */
  private run(isMoving: bool, isLowpass: bool, input: Doubles, now: f64, frames: i32): void {
    const out = this.out.samples;
    const origin = this.planFrame;
    const isFading = !isLowpass && now < this.fadeEnd;
    const isAudio = this.cutoffHertz.isAudio;
    const hertz = this.cutoffHertz.samples;
    const secondsPerFrame = 1.0 / this.voice.clock.rate;
    const firstG = this.g.at(origin);
    const gSlope = this.g.slopeAt(origin);
    const firstK = this.k.at(origin);
    const kSlope = this.k.slopeAt(origin);

    let g = firstG;
    let k = firstK;
    let inputLevel = this.inputLevel.target;
    let bandLevel = this.bandLevel.target;
    let lowLevel = this.lowLevel.target;
    let band = this.band;
    let low = this.low;
    let elapsed = now - origin;
    for (let i = 0; i < frames; i++, elapsed++) {
      if (isMoving) {
        g = isAudio ? integratorGain(hertz[i] * secondsPerFrame) : firstG + gSlope * elapsed;
        k = firstK + kSlope * elapsed;
      }
      if (isMoving && isFading) {
        inputLevel = this.inputLevel.at(origin + elapsed);
        bandLevel = this.bandLevel.at(origin + elapsed);
        lowLevel = this.lowLevel.at(origin + elapsed);
      }
      const drive = input[i] - low;
      const loop = loopGain(g, k);
      const newLow = nextLow(low, band, drive, g, loop);
      if (isLowpass) out[i] = lowpass(low, newLow);
      else out[i] = output(low, band, drive, g, loop, inputLevel, bandLevel * k, lowLevel);
      band = nextBand(band, drive, g, loop);
      low = newLow;
    }
    this.band = band;
    this.low = low;
  }
}
