import { toDigits } from "./rounding";

/** A seeded random number generator that gives the same numbers in every JavaScript engine. */
export class SeededRandom {
  private state: number;

  /** A negative seed is replaced with a random one. */
  constructor(seed: number) {
    const given = seed < 0 ? Math.floor(Math.random() * 2 ** 32) : seed;
    this.state = (given | 0) ^ Math.imul(Math.floor(given / 2 ** 32), 0x2c1b3c6d);
  }

  /** From 0 up to 1: a Weyl sequence through MurmurHash3's finalizer. */
  fraction(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let x = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
    return ((x ^ (x >>> 16)) >>> 0) / 2 ** 32;
  }

  between(low: number, high: number): number {
    return toDigits(low + (high - low) * this.fraction());
  }

  /**
   * Returns a number from `low` to `high` that is equally likely in each octave, as suits pitches
   * and times.
   */
  across(low: number, high: number): number {
    return toDigits(low * (high / low) ** this.fraction());
  }

  whole(low: number, high: number): number {
    return low + Math.floor((high - low + 1) * this.fraction());
  }

  oneOf<Item>(...items: Item[]): Item {
    return items[this.whole(0, items.length - 1)];
  }

  /** Returns `settings` with this probability, and otherwise an empty object. */
  maybe<Settings>(chance: number, settings: Settings): Partial<Settings> {
    return this.fraction() < chance ? settings : {};
  }
}
