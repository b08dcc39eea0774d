import type { Floats } from "../buffers";
import { spline } from "../dsp/curves";
import { lesser, mix } from "../dsp/math";
import { PhaseCounter, toFixed } from "../dsp/phase";
import { load, store, VECTOR_LENGTH, within } from "../dsp/vector";
import { POINTS_PER_HARMONIC, wavetableOffset } from "../protocol";
import { SCRATCH_A, SCRATCH_B, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/**
 * Harmonics above this many cycles a frame are left out. At 48 kHz, one this high folds back to 19
 * kHz.
 */
const HIGHEST_HARMONIC: f64 = 0.6;
/** A mip level crossfades to the next over this last share of its range of frequencies. */
const FADING_SHARE: f64 = 0.2;

/** Loops a single cycle, from the richest of its mip levels that does not alias. */
export class Wavetable extends Unit {
  private readonly counter: PhaseCounter = new PhaseCounter();
  private readonly mostHarmonics: f64;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly table: Floats,
    private readonly hertz: Signal,
  ) {
    super(voice);
    let levels = 1;
    while (wavetableOffset(levels) < table.length) levels++;
    this.mostHarmonics = ((1 << levels) as f64) - 0.5;
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.counter.phase = 0;
  }

  override plan(now: f64): f64 {
    return this.hertz.breakpointAfter(now);
  }

  override skip(now: f64, frames: f64): void {
    const hertz = this.hertz.meanOver(now, frames);
    this.counter.phase += toFixed((frames * hertz) / this.voice.clock.rate);
  }

  override render(now: f64, frames: i32): void {
    const rate = this.voice.clock.rate;
    const hertz = this.read(this.hertz, SCRATCH_A, now, frames);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      store(SCRATCH_A, i, within(load(hertz, i), -0.5 * rate, 0.5 * rate));
    }
    this.counter.follow(SCRATCH_B, SCRATCH_A, 1.0 / rate, frames);
    const out = this.out.samples;
    let lastHertz = NaN;
    let level = 0;
    let presence = 0.0;
    for (let i = 0; i < frames; i++) {
      if (SCRATCH_A[i] !== lastHertz) {
        lastHertz = SCRATCH_A[i] as f64;
        const room = lesser((HIGHEST_HARMONIC * rate) / Math.abs(lastHertz), this.mostHarmonics);
        level = 31 - (Math.clz32(room) as i32);
        presence = (room / ((1 << level) as f64) - 1.0) / FADING_SHARE;
      }
      const cycles = ((changetype<StaticArray<i32>>(SCRATCH_B)[i] >>> 1) as f64) / 2147483648.0;
      let value = this.valueAt(level, cycles);
      if (presence < 1 && level > 0) value = mix(this.valueAt(level - 1, cycles), value, presence);
      out[i] = value as f32;
    }
  }

  /** @inline */
  private valueAt(level: i32, cycles: f64): f64 {
    const position = cycles * ((POINTS_PER_HARMONIC << level) as f64);
    const whole = Math.floor(position);
    return spline(
      load(this.table, wavetableOffset(level) + (whole as i32)),
      position - whole,
    ) as f64;
  }
}
