import type { Doubles } from "../engine/buffers";
import { beatAt, PIECE_WORDS, Piece, valueAt } from "../engine/song/beat-map";

/** A beat this near to a bar line lies on it. */
export const BAR_TOLERANCE = 1e-7;

/** Changes of a rate along the beats, and what they add up to: seconds or bars. */
export class BeatMap {
  private words: number[] = [0, 0, 1];
  private rates: number[] = [];
  /**
   * The changes that came out of order, by their beats. They are merged in when the map is next read,
   * since each would move all that follows it.
   */
  private readonly unmerged = new Map<number, number>();

  /** With `startsAfresh`, each change begins on a whole value, as a new metre begins a bar. */
  private constructor(
    private readonly valuesPerRate: number,
    private readonly startsAfresh: boolean,
    firstRate: number,
  ) {
    this.set(0, firstRate);
  }

  static ofTempos(bpm: number): BeatMap {
    return new BeatMap(60, false, bpm);
  }

  static ofBars(beatsPerBar: number): BeatMap {
    return new BeatMap(1, true, beatsPerBar);
  }

  /** The map's pieces, in the layout that the engine reads. */
  get pieces(): readonly number[] {
    this.merge();
    return this.words;
  }

  firstRate(): number {
    return this.unmerged.get(0) ?? this.rates[0];
  }

  highestRate(): number {
    this.merge();
    return this.rates.reduce((a, b) => Math.max(a, b));
  }

  isConstant(): boolean {
    return this.rates.length === 1;
  }

  changes(): [beat: number, rate: number][] {
    const { pieces } = this;
    return this.rates.map((rate, i) => [pieces[i * PIECE_WORDS + Piece.Beat], rate]);
  }

  /** Returns a copy that later changes do not reach. */
  snapshot(): BeatMap {
    const map = new BeatMap(this.valuesPerRate, this.startsAfresh, this.firstRate());
    map.words = this.pieces.slice();
    map.rates = this.rates.slice();
    return map;
  }

  /** A new map of the same kind. One of the changes must be at beat 0. */
  withChanges(changes: readonly (readonly [beat: number, rate: number])[]): BeatMap {
    const map = new BeatMap(this.valuesPerRate, this.startsAfresh, this.firstRate());
    for (const [beat, rate] of changes) map.set(beat, rate);
    return map;
  }

  set(beat: number, rate: number): void {
    const lastBeat = this.words[this.words.length - PIECE_WORDS + Piece.Beat];
    if (beat < lastBeat) {
      this.unmerged.set(beat, rate);
      return;
    }
    if (beat > lastBeat) this.words.push(beat, 0, 0);
    const index = this.words.length / PIECE_WORDS - 1;
    this.rates[index] = rate;
    this.addUpFrom(index);
  }

  replaceRates(change: (rate: number, index: number) => number): void {
    this.merge();
    for (const [index, rate] of this.rates.entries()) this.rates[index] = change(rate, index);
    this.addUpFrom(0);
  }

  valueAt(beat: number): number {
    return valueAt(this.pieces as unknown as Doubles, beat);
  }

  beatAt(value: number): number {
    return beatAt(this.pieces as unknown as Doubles, value);
  }

  /** The first whole value that does not lie before `beat`. */
  wholeFrom(beat: number): number {
    return Math.max(Math.ceil(this.valueAt(beat) - BAR_TOLERANCE), 0);
  }

  private merge(): void {
    if (this.unmerged.size === 0) return;
    const latest = [...this.unmerged];
    this.unmerged.clear();
    // The sort is stable, so of two changes on one beat the later is set last.
    const changes = this.changes()
      .concat(latest)
      .sort(([a], [b]) => a - b);
    this.words.length = PIECE_WORDS;
    this.rates.length = 1;
    for (const [beat, rate] of changes) this.set(beat, rate);
  }

  private addUpFrom(first: number): void {
    const { words: pieces, rates } = this;
    for (let index = first; index < rates.length; index++) {
      const at = index * PIECE_WORDS;
      pieces[at + Piece.BeatsPerValue] = rates[index] / this.valuesPerRate;
      if (index === 0) continue;
      const last = at - PIECE_WORDS;
      const beats = pieces[at + Piece.Beat] - pieces[last + Piece.Beat];
      const value = pieces[last + Piece.Value] + beats / pieces[last + Piece.BeatsPerValue];
      pieces[at + Piece.Value] = this.startsAfresh ? Math.ceil(value - BAR_TOLERANCE) : value;
    }
  }
}
