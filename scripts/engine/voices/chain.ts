import type { Doubles } from "../buffers";
import type { Clock } from "../clock";
import { clamp } from "../dsp/math";
import { loopGain, nextBand, nextLow, output } from "../dsp/svf";
import { advance, tone } from "../dsp/waveforms";
import { Waveform } from "../protocol";
import type { Signal } from "../signal";
import { Filter } from "../units/filter";
import { Oscillator } from "../units/oscillator";
import type { Unit } from "../units/unit";

/**
 * Oscillator, filter, amplifier and mix in one loop, for while only the level moves. A filter has
 * to wait for its own last sample, and the rest of the voice is done in that time.
 */
export class Chain {
  constructor(
    private readonly oscillator: Oscillator,
    private readonly filter: Filter,
    private readonly level: Signal,
    private readonly clock: Clock,
  ) {}

  isReady(now: f64): bool {
    const filter = this.filter;
    return this.oscillator.isPlain(now) && (filter.isBypassed(now) || filter.isSteady(now));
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
    if (this.filter.isBypassed(now)) this.run(shape, false, sum, first, now, frames);
    else this.run(shape, true, sum, first, now, frames);
  }

  /** @inline */
  private run(
    shape: Waveform,
    filters: bool,
    sum: Doubles,
    first: i32,
    now: f64,
    frames: i32,
  ): void {
    const oscillator = this.oscillator;
    const filter = this.filter;
    const step = clamp(oscillator.hertz.at(now) / this.clock.rate, -0.5, 0.5);
    const width = oscillator.width.at(now);
    const g = filter.g.target;
    const loop = loopGain(g, filter.k.target);
    const inputLevel = filter.inputLevel.target;
    const bandLevel = filter.bandLevel.target * filter.k.target;
    const lowLevel = filter.lowLevel.target;
    const level = this.level.base(now);
    const levelSlope = this.level.slopeAt(now);

    let phase = oscillator.phase;
    let band = filter.band;
    let low = filter.low;
    let elapsed = now - this.level.startFrame;
    for (let i = first; i < first + frames; i++, elapsed++) {
      let x = tone(shape, phase, Math.abs(step), width);
      phase = advance(phase, step);
      if (filters) {
        const drive = x - low;
        x = output(low, band, drive, g, loop, inputLevel, bandLevel, lowLevel);
        low = nextLow(low, band, drive, g, loop);
        band = nextBand(band, drive, g, loop);
      }
      sum[i] += x * (level + levelSlope * elapsed);
    }
    oscillator.phase = phase;
    filter.band = band;
    filter.low = low;
  }
}

/** A chain, if these are all of a voice's audio units and `source` is their end. */
export function findChain(
  units: Unit[],
  source: Signal,
  level: Signal,
  clock: Clock,
): Chain | null {
  if (units.length !== 2) return null;
  const first = units[0];
  const second = units[1];
  if (!(first instanceof Oscillator && second instanceof Filter)) return null;
  const filter = second as Filter;
  const isJoined = filter.input === first.out && filter.out === source;
  return isJoined ? new Chain(first as Oscillator, filter, level, clock) : null;
}
