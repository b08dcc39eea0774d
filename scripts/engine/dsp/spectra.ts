// Interpolates in a table of spectra, between its notes and between its times.

import { copy, type Floats, floats } from "../buffers";
import {
  columnOfHarmonic,
  MAX_COLUMNS,
  MAX_HARMONICS,
  NOISE_BANDS,
  SINGLE_HARMONICS,
  SpectraHeader,
} from "../tables";
import { powerOfTwo } from "./curves";
import { DECIBELS_PER_DOUBLING, SILENT_LEVEL } from "./damped-sines";
import { clamp, greater, lesser, mix } from "./math";
import { randomAt } from "./noise";
import {
  add,
  all,
  atMost,
  load,
  mulAdd,
  store,
  sub,
  sumOf,
  VECTOR_LENGTH,
  type Vector,
} from "./vector";

/**
 * Harmonics that share a column get random levels within this range, since those of a real
 * instrument are uneven.
 */
const UNEVENNESS: f64 = 0.6;
const STEEPEST_TILT_DECIBELS: f64 = 24.0;

const COLUMN_OF: StaticArray<u8> = new StaticArray<u8>(MAX_HARMONICS);
const OCTAVES_OF: Floats = floats(MAX_HARMONICS);
for (let i = 0; i < MAX_HARMONICS; i++) {
  COLUMN_OF[i] = columnOfHarmonic(i + 1) as u8;
  OCTAVES_OF[i] = Math.log2((i + 1) as f64) as f32;
}
/** All paths share this scratch buffer, which is safe since they are read one after another. */
const COLUMN_LEVELS: Floats = floats(MAX_COLUMNS);

/** Returns the level of a single sine that has the power of all these sines together. */
function totalLevel(levels: Floats, count: i32): f64 {
  let powers = all(0);
  for (let i = 0; i < count; i += VECTOR_LENGTH)
    powers = add(powers, powerOfTwo(add(load(levels, i), load(levels, i))));
  return 0.5 * Math.log2(sumOf(powers) as f64);
}

/**
 * Follows one note through a table of spectra. It holds the spectra before and after the present
 * time, as levels of harmonics or of noise bands.
 */
export class SpectrumPath {
  /** How many harmonics or bands the table has. */
  readonly size: i32;
  readonly earlier: Floats;
  readonly later: Floats;
  earlierLevel: f64 = 0;
  laterLevel: f64 = 0;
  private readonly notes: i32;
  private readonly times: i32;
  private readonly columns: i32;
  /** The index of the later spectrum's time. */
  private index: i32 = 0;
  private earlierSeconds: f64 = 0;
  private progressPerSecond: f64 = 0;
  /**
   * The time at which the next spectrum is needed, or infinity once the later spectrum is the last.
   */
  private nextStepSeconds: f64 = Infinity;
  /** The index of the note in the table. A fraction interpolates between two of its notes. */
  private row: f64 = 0;
  private tilt: f64 = 0;
  private seed: i32 = 0;

  constructor(
    private readonly table: Floats,
    private readonly isNoise: bool,
  ) {
    const columns = table[SpectraHeader.Columns] as i32;
    let size = isNoise ? NOISE_BANDS : VECTOR_LENGTH;
    while (!isNoise && size < MAX_HARMONICS && (COLUMN_OF[size] as i32) < columns)
      size += VECTOR_LENGTH;
    this.notes = table[SpectraHeader.Notes] as i32;
    this.times = table[SpectraHeader.Times] as i32;
    this.columns = columns;
    this.size = size;
    this.earlier = floats(size);
    this.later = floats(size);
  }

  /**
   * `tiltDecibels` is added for each octave upwards. The tilt changes the timbre, but not the total
   * power.
   */
  start(note: f64, tiltDecibels: f64): void {
    let below = 0;
    while (below + 2 < this.notes && this.noteAt(below + 1) <= note) below++;
    const span = this.notes > 1 ? this.noteAt(below + 1) - this.noteAt(below) : Infinity;
    this.row = (below as f64) + clamp((note - this.noteAt(below)) / span, 0, 1);
    this.tilt =
      clamp(tiltDecibels, -STEEPEST_TILT_DECIBELS, STEEPEST_TILT_DECIBELS) / DECIBELS_PER_DOUBLING;
    this.seed = Math.round(clamp(note, 0, 255)) as i32;
    this.index = 0;
    this.laterLevel = this.read(this.later, 0);
    this.step();
  }

  /** How many harmonics this note has in any of its spectra. */
  audibleSize(): i32 {
    const rows = this.row > Math.floor(this.row) ? 2 : 1;
    const first = this.firstWordOf(this.row as i32, 0);
    let columns = 1;
    for (let time = 0; time < rows * this.times; time++)
      for (let i = columns; i < this.columns; i++)
        if (this.table[first + time * this.columns + i] > 0) columns = i + 1;
    let size = this.size;
    while ((COLUMN_OF[size - 1] as i32) >= columns) size--;
    return size;
  }

  /** Advances to a time, and returns how many spectra were passed on the way. @inline */
  moveTo(seconds: f64): i32 {
    let steps = 0;
    for (; seconds >= this.nextStepSeconds; steps++) this.step();
    return steps;
  }

  /**
   * Returns 0 up to the earlier spectrum's time, 1 at the later one's, and more after that. @inline
   */
  progress(seconds: f64): f64 {
    return greater((seconds - this.earlierSeconds) * this.progressPerSecond, 0);
  }

  isPastLast(seconds: f64): bool {
    return this.nextStepSeconds === Infinity && this.progress(seconds) >= 1;
  }

  /**
   * Returns four levels from `first` on. After the last spectrum, falling levels go on falling and
   * the others hold. @inline
   */
  levelsAt(first: i32, progress: f64): Vector {
    const from = load(this.earlier, first);
    const change = sub(load(this.later, first), from);
    const between = mulAdd(change, all(lesser(progress, 1)), from);
    return mulAdd(atMost(change, all(0)), all(greater(progress - 1.0, 0)), between);
  }

  /** Returns the total level, interpolated in the same way as `levelsAt`. */
  totalAt(progress: f64): f64 {
    const change = this.laterLevel - this.earlierLevel;
    return (
      this.earlierLevel +
      change * lesser(progress, 1) +
      lesser(change, 0) * greater(progress - 1.0, 0)
    );
  }

  private step(): void {
    copy(this.earlier, this.later, this.size);
    this.earlierLevel = this.laterLevel;
    if (this.times === 1) return;
    this.earlierSeconds = this.secondsAt(this.index);
    this.laterLevel = this.read(this.later, ++this.index);
    const laterSeconds = this.secondsAt(this.index);
    this.progressPerSecond = 1.0 / (laterSeconds - this.earlierSeconds);
    this.nextStepSeconds = this.index + 1 < this.times ? laterSeconds : Infinity;
  }

  /** Reads the spectrum with the index `time` into `out`, and returns its total level. */
  private read(out: Floats, time: i32): f64 {
    const below = this.row as i32;
    const share = this.row - (below as f64);
    const lower = this.firstWordOf(below, time);
    const upper = share > 0 ? this.firstWordOf(below + 1, time) : lower;
    COLUMN_LEVELS.fill(SILENT_LEVEL as f32);
    for (let i = 0; i < this.columns; i++) {
      const power = mix(this.table[lower + i] as f64, this.table[upper + i] as f64, share);
      if (power > 0) COLUMN_LEVELS[i] = greater(0.5 * Math.log2(power), SILENT_LEVEL) as f32;
    }
    for (let i = 0; i < this.size; i++)
      out[i] = COLUMN_LEVELS[this.isNoise ? i : (COLUMN_OF[i] as i32)];
    const level = totalLevel(out, this.size);
    for (let i = 0; i < this.size; i++) {
      const octaves = this.isNoise ? 0.5 * (i as f64) : (OCTAVES_OF[i] as f64);
      const unevenness = i < SINGLE_HARMONICS ? 0.0 : UNEVENNESS * randomAt(this.seed, i);
      if ((out[i] as f64) > SILENT_LEVEL) out[i] += (this.tilt * octaves + unevenness) as f32;
    }
    const correction = all(level - totalLevel(out, this.size));
    for (let i = 0; i < this.size; i += VECTOR_LENGTH) store(out, i, add(load(out, i), correction));
    return level;
  }

  private noteAt(row: i32): f64 {
    return this.table[SpectraHeader.Words + row] as f64;
  }

  private secondsAt(time: i32): f64 {
    return this.table[SpectraHeader.Words + this.notes + time] as f64;
  }

  private firstWordOf(row: i32, time: i32): i32 {
    return SpectraHeader.Words + this.notes + this.times + (row * this.times + time) * this.columns;
  }
}
