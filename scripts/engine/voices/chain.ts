import type { Doubles } from "../buffers";
import { loopGain, lowpass, nextBand, nextLow, output } from "../dsp/svf";
import { advance, tone } from "../dsp/waveforms";
import { FilterMode, Waveform } from "../protocol";
import type { Signal } from "../signal";
import { Filter } from "../units/filter";
import { Oscillator } from "../units/oscillator";
import type { Unit } from "../units/unit";

/**
 * Oscillator, filter, amplifier and mix in one loop, for while only the level moves. A filter has
 * to wait for its own last sample, and the rest of the voice is done in that time.
 */
export class Chain {
  /** Until the next plan. */
  isReady: bool = false;
  gain: f64 = 0;
  gainSlope: f64 = 0;

  constructor(
    readonly oscillator: Oscillator,
    readonly filter: Filter,
    private readonly level: Signal,
  ) {}

  /** Call after the units have planned. */
  plan(now: f64): void {
    const filter = this.filter;
    this.isReady = this.oscillator.isPlain(now) && (filter.isBypassed(now) || filter.isSteady(now));
    this.gain = this.level.at(now);
    this.gainSlope = this.level.slopeAt(now);
  }

  addTo(sum: Doubles, first: i32, now: f64, frames: i32): void {
    // Each call is compiled to loops of its own, with no choice left inside.
    const shape = this.oscillator.shape;
    if (shape === Waveform.Sine) this.addAs(Waveform.Sine, sum, first, now, frames);
    else if (shape === Waveform.Triangle) this.addAs(Waveform.Triangle, sum, first, now, frames);
    else if (shape === Waveform.Sawtooth) this.addAs(Waveform.Sawtooth, sum, first, now, frames);
    else this.addAs(Waveform.Square, sum, first, now, frames);
  }

  /** @inline */
  private addAs(shape: Waveform, sum: Doubles, first: i32, now: f64, frames: i32): void {
    if (this.filter.isBypassed(now)) this.run(shape, FilterMode.Off, sum, first, frames);
    else if (this.filter.currentMode === FilterMode.Lowpass)
      this.run(shape, FilterMode.Lowpass, sum, first, frames);
    else this.run(shape, FilterMode.Highpass, sum, first, frames);
  }

  /** `Highpass` stands for any mode. @inline */
  private run(shape: Waveform, mode: FilterMode, sum: Doubles, first: i32, frames: i32): void {
    const oscillator = this.oscillator;
    const filter = this.filter;
    const step = oscillator.step.target;
    const width = oscillator.width.target;
    const g = filter.g.target;
    const loop = loopGain(g, filter.k.target);
    const inputLevel = filter.inputLevel.target;
    const bandLevel = filter.bandLevel.target * filter.k.target;
    const lowLevel = filter.lowLevel.target;
    const gainSlope = this.gainSlope;

    let phase = oscillator.phase;
    let band = filter.band;
    let low = filter.low;
    let gain = this.gain;
    for (let i = first; i < first + frames; i++) {
      let x = tone(shape, phase, Math.abs(step), width);
      phase = advance(phase, step);
      if (mode !== FilterMode.Off) {
        const drive = x - low;
        const newLow = nextLow(low, band, drive, g, loop);
        if (mode === FilterMode.Lowpass) x = lowpass(low, newLow);
        else x = output(low, band, drive, g, loop, inputLevel, bandLevel, lowLevel);
        band = nextBand(band, drive, g, loop);
        low = newLow;
      }
      sum[i] += x * gain;
      gain += gainSlope;
    }
    oscillator.phase = phase;
    filter.band = band;
    filter.low = low;
    this.gain = gain;
  }
}

/** A chain, if these are all of a voice's audio units and `source` is their end. */
export function findChain(units: Unit[], source: Signal, level: Signal): Chain | null {
  if (units.length !== 2) return null;
  const first = units[0];
  const second = units[1];
  if (!(first instanceof Oscillator && second instanceof Filter)) return null;
  const filter = second as Filter;
  const isJoined = filter.input === first.out && filter.out === source;
  return isJoined ? new Chain(first as Oscillator, filter, level) : null;
}
