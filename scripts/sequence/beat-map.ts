import type { Doubles } from "../engine/buffers";
import { beatAt, PIECE_WORDS, Piece, pieceAt, valueAt } from "../engine/song/beat-map";

/** A beat this near to a bar line lies on it. */
export const BAR_TOLERANCE = 1e-7;

/** Changes of a rate along the beats, and what they add up to: seconds or bars. */
export class BeatMap {
  /** The map's pieces, in the layout that the engine reads. */
  readonly pieces: number[] = [];
  private readonly rates: number[] = [];
  private readonly words = this.pieces as unknown as Doubles;

  /** With `startsAfresh`, each change begins on a whole value, as a new metre begins a bar. */
  private constructor(
    private readonly valuesPerRate: number,
    private readonly startsAfresh: boolean,
    firstRate: number,
  ) {
    this.pieces.push(0, 0, 1);
    this.set(0, firstRate);
  }

  static ofTempos(bpm: number): BeatMap {
    return new BeatMap(60, false, bpm);
  }

  static ofBars(beatsPerBar: number): BeatMap {
    return new BeatMap(1, true, beatsPerBar);
  }

  firstRate(): number {
    return this.rates[0];
  }

  highestRate(): number {
    return this.rates.reduce((a, b) => Math.max(a, b));
  }

  isConstant(): boolean {
    return this.rates.length === 1;
  }

  changes(): [beat: number, rate: number][] {
    return this.rates.map((rate, i) => [this.pieces[i * PIECE_WORDS + Piece.Beat], rate]);
  }

  /** A new map of the same kind. One of the changes must be at beat 0. */
  withChanges(changes: readonly (readonly [beat: number, rate: number])[]): BeatMap {
    const map = new BeatMap(this.valuesPerRate, this.startsAfresh, this.firstRate());
    for (const [beat, rate] of changes) map.set(beat, rate);
    return map;
  }

  set(beat: number, rate: number): void {
    let index = pieceAt(this.words, Piece.Beat, beat) / PIECE_WORDS;
    if (this.pieces[index * PIECE_WORDS + Piece.Beat] !== beat) {
      index++;
      this.pieces.splice(index * PIECE_WORDS, 0, beat, 0, 0);
      this.rates.splice(index, 0, rate);
    }
    this.rates[index] = rate;
    this.addUpFrom(index);
  }

  replaceRates(change: (rate: number, index: number) => number): void {
    for (const [index, rate] of this.rates.entries()) this.rates[index] = change(rate, index);
    this.addUpFrom(0);
  }

  valueAt(beat: number): number {
    return valueAt(this.words, beat);
  }

  beatAt(value: number): number {
    return beatAt(this.words, value);
  }

  /** The first whole value that does not lie before `beat`. */
  wholeFrom(beat: number): number {
    return Math.max(Math.ceil(this.valueAt(beat) - BAR_TOLERANCE), 0);
  }

  private addUpFrom(first: number): void {
    const { pieces, rates } = this;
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
