import type { Variant } from "../../binding";
import { DRUM_KIT } from "../../sequence/general-midi";
import { scaled, sizeOf } from "../widgets/controls";
import { keyName } from "./scales";

const KEYS = 128;
/** The drums that most beats are made of come first, so that they are in view without scrolling. */
const USUAL_DRUMS = [36, 38, 42, 46, 39, 37, 49, 51, 45, 47, 50];
const DRUM_ROWS = [
  ...new Set([
    ...USUAL_DRUMS,
    ...Object.keys(DRUM_KIT)
      .map(Number)
      .sort((a, b) => Number(a < 35) - Number(b < 35) || a - b),
    ...Array(KEYS).keys(),
  ]),
];
const PITCH_ROWS = Array.from({ length: KEYS }, (_, row) => KEYS - 1 - row);
const ROWS_OF_DRUMS = PITCH_ROWS.map((_, key) => DRUM_ROWS.indexOf(key));

/** These sizes are for an editor scale of 1. */
const ROW_PIXELS = { pitches: 11, drums: 17 };
const GUTTER_PIXELS = { pitches: 34, drums: 124 };
const BEAT_PIXELS = { min: 0.05, max: 400 };

/** Where the beats and the keys lie on the piano roll. */
export class Grid {
  isKit = false;
  /** The notes snap to multiples of this, or to nothing at 0. */
  stepBeats = 0.25;
  beatPixels = scaled(32);
  /** The beat at the left edge, and the row at the top. */
  firstBeat = 0;
  firstRow = 0;

  constructor(private readonly canvas: Variant) {}

  get rowCount(): number {
    return KEYS;
  }

  get rowPixels(): number {
    return Math.round(scaled(ROW_PIXELS[this.isKit ? "drums" : "pitches"]));
  }

  /** The width of the column with the keys' names. */
  get gutterPixels(): number {
    return Math.round(scaled(GUTTER_PIXELS[this.isKit ? "drums" : "pitches"]));
  }

  get shownBeats(): number {
    return Math.max(sizeOf(this.canvas)[0] - this.gutterPixels, 1) / this.beatPixels;
  }

  get shownRows(): number {
    return sizeOf(this.canvas)[1] / this.rowPixels;
  }

  xOf(beat: number): number {
    return this.gutterPixels + (beat - this.firstBeat) * this.beatPixels;
  }

  beatAt(x: number): number {
    return Math.max(this.firstBeat + (x - this.gutterPixels) / this.beatPixels, 0);
  }

  yOf(row: number): number {
    return (row - this.firstRow) * this.rowPixels;
  }

  rowAt(y: number): number {
    return Math.min(Math.max(Math.floor(this.firstRow + y / this.rowPixels), 0), KEYS - 1);
  }

  keyOf(row: number): number {
    return (this.isKit ? DRUM_ROWS : PITCH_ROWS)[row];
  }

  /** For each key, its row. */
  rows(): readonly number[] {
    return this.isKit ? ROWS_OF_DRUMS : PITCH_ROWS;
  }

  nameOf(key: number): string {
    return this.isKit ? (DRUM_KIT[key]?.[0] ?? `Key ${key}`) : keyName(key);
  }

  snapped(beat: number, round: (steps: number) => number = Math.round): number {
    return this.stepBeats > 0 ? round(beat / this.stepBeats + 1e-9) * this.stepBeats : beat;
  }

  scrollTo(firstBeat: number, firstRow: number): void {
    this.firstBeat = Math.max(firstBeat, 0);
    this.firstRow = Math.max(Math.min(firstRow, KEYS - this.shownRows), 0);
  }

  /** Zooms, keeping the beat at `x` where it is. */
  zoom(factor: number, x: number): void {
    const beat = this.beatAt(x);
    this.beatPixels = Math.min(
      Math.max(this.beatPixels * factor, scaled(BEAT_PIXELS.min)),
      scaled(BEAT_PIXELS.max),
    );
    this.scrollTo(beat - Math.max(x - this.gutterPixels, 0) / this.beatPixels, this.firstRow);
  }

  /** Returns a string that changes whenever the view does. */
  viewKey(): string {
    return [this.isKit, this.stepBeats, this.beatPixels, this.firstBeat, this.firstRow].join();
  }
}
