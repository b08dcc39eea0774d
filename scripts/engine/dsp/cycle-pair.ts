// Two single-cycle wavetables, built from the levels of their harmonics and read together for a
// crossfade.

import { clear, type Floats, padded, uninitializedFloats } from "../buffers";
import { CHUNK_FRAMES, DampedSines, SILENT_LEVEL } from "./damped-sines";
import { wrap } from "./math";
import {
  all,
  column,
  type Integers,
  indexAt,
  lerp,
  load,
  mul,
  mulAdd,
  shiftLeft,
  shiftRight,
  toFloats,
  VECTOR_LENGTH,
  type Vector,
} from "./vector";

/**
 * With this many points for each cycle of the highest harmonic, linear interpolation is clean
 * enough.
 */
const POINTS_PER_HARMONIC: i32 = 12;
const FEWEST_BITS: i32 = 8;
/** Harmonics that are this far below the total level, which is 78 dB, are left out. */
const FLOOR_LEVEL: f64 = -13.0;
/**
 * Harmonic n is delayed by this many cycles times n², which spreads the waveform's edge and lowers
 * its peak.
 */
const DISPERSION: f64 = 0.004;
/** All pairs share this scratch buffer, which is safe since they are filled one after another. */
const CHUNK: Floats = padded(CHUNK_FRAMES);

function bitsFor(harmonics: i32): i32 {
  let bits = FEWEST_BITS;
  while (1 << bits < POINTS_PER_HARMONIC * harmonics) bits++;
  return bits;
}

export class CyclePair {
  /** A cycle has 2 to the power of this many points. */
  bits: i32 = FEWEST_BITS;
  /**
   * The two cycles are interleaved, with their first points repeated at the end, so one vector load
   * has all that a frame needs.
   */
  readonly points: Floats;
  private readonly sines: DampedSines;
  private harmonics: i32 = 0;

  /** `capacity` is the largest number of harmonics, and must be a multiple of four. */
  constructor(capacity: i32) {
    this.sines = new DampedSines(capacity, CHUNK_FRAMES);
    this.points = uninitializedFloats((2 << bitsFor(capacity)) + 2);
  }

  /** Both cycles must be filled again after this call. */
  setHarmonics(count: i32): void {
    this.harmonics = count;
    this.bits = bitsFor(count);
  }

  /**
   * Fills cycle 0 or 1. If `total` is the level of all `levels` together, the cycle has the power
   * of a full-scale sine.
   */
  fill(side: i32, levels: Floats, total: f64): void {
    const sines = this.sines;
    const points = this.points;
    const size = 1 << this.bits;
    sines.count = (this.harmonics + VECTOR_LENGTH - 1) & -VECTOR_LENGTH;
    for (let i = 0; i < sines.count; i++) {
      sines.ratios[i] = (i + 1) as f32;
      sines.phases[i] = (wrap(DISPERSION * ((i * i) as f64) + 0.5) - 0.5) as f32;
      sines.levels[i] = (i < this.harmonics ? (levels[i] as f64) - total : SILENT_LEVEL) as f32;
    }
    for (let done = 0; done < size; done += CHUNK_FRAMES) {
      clear(CHUNK, CHUNK_FRAMES);
      sines.addTo(CHUNK, 1.0 / (size as f64), FLOOR_LEVEL);
      for (let i = 0; i < CHUNK_FRAMES; i++) points[2 * (done + i) + side] = CHUNK[i];
    }
    points[2 * size + side] = points[side];
  }
}

/**
 * Reads four frames from both cycles at these phases, and mixes them with the given gains. @inline
 */
export function readCycles(
  points: Floats,
  bits: i32,
  phases: Integers,
  firstGains: Vector,
  secondGains: Vector,
): Vector {
  const indices = shiftRight(phases, 32 - bits);
  const shares = mul(toFloats(shiftRight(shiftLeft(phases, bits), 8)), all(1.0 / 16777216.0));
  const a = load(points, 2 * indexAt(indices, 0));
  const b = load(points, 2 * indexAt(indices, 1));
  const c = load(points, 2 * indexAt(indices, 2));
  const d = load(points, 2 * indexAt(indices, 3));
  const firsts = lerp(column(a, b, c, d, 0), column(a, b, c, d, 2), shares);
  const seconds = lerp(column(a, b, c, d, 1), column(a, b, c, d, 3), shares);
  return mulAdd(firsts, firstGains, mul(seconds, secondGains));
}
