const OCTAVE = 12;

/** A song keeps its scale here. The editor hides metadata whose name starts with an underscore. */
export const SCALE_METADATA = ["metadata/_scale_root", "metadata/_scale"];
export const ROOT_NAMES = ["C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"];
/** Each has the semitones of its notes above the root. */
export const SCALES: Readonly<Record<string, readonly number[]>> = {
  "Any note": [...Array(OCTAVE).keys()],
  Major: [0, 2, 4, 5, 7, 9, 11],
  Minor: [0, 2, 3, 5, 7, 8, 10],
  "Major pentatonic": [0, 2, 4, 7, 9],
  "Minor pentatonic": [0, 3, 5, 7, 10],
  Blues: [0, 3, 5, 6, 7, 10],
  Dorian: [0, 2, 3, 5, 7, 9, 10],
  "Harmonic minor": [0, 2, 3, 5, 7, 8, 11],
};

export function keyName(key: number): string {
  return `${ROOT_NAMES[key % OCTAVE]}${Math.floor(key / OCTAVE) - 1}`;
}

export class Scale {
  private readonly steps: readonly number[];

  /** `root` is from 0 for C, and `index` the scale's place in `SCALES`. */
  constructor(
    readonly root: number,
    readonly index: number,
  ) {
    this.steps = Object.values(SCALES)[index] ?? SCALES["Any note"];
  }

  has(key: number): boolean {
    return this.steps.includes((((Math.round(key) - this.root) % OCTAVE) + OCTAVE) % OCTAVE);
  }

  /** Returns the scale's key that is nearest to `key`, or the lower of two that are as near. */
  nearest(key: number): number {
    let distance = 0;
    while (!this.has(key - distance) && !this.has(key + distance)) distance++;
    return this.has(key - distance) ? key - distance : key + distance;
  }

  /** The next key of the scale, where `direction` is 1 for up or -1 for down. */
  next(key: number, direction: number): number {
    return this.has(key + direction) ? key + direction : this.next(key + direction, direction);
  }
}
