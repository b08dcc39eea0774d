// Two single cycles of a waveform, made from the levels of their harmonics, to be read together.

import { clear, type Floats, padded, uninitializedFloats } from "../buffers";
import {
  all,
  column,
  type Integers,
  indexAt,
  LANES,
  type Lanes,
  lerp,
  load,
  mul,
  mulAdd,
  shiftLeft,
  shiftRight,
  toFloats,
} from "./lanes";
import { wrap } from "./math";
import { CHUNK_FRAMES, SILENT_LEVEL, SineBank } from "./sine-bank";

/** With this many points for each cycle of the highest harmonic, straight lines between them are clean enough. */
const POINTS_PER_HARMONIC: i32 = 12;
const FEWEST_BITS: i32 = 8;
/** Harmonics below this level, against all together, are left out: -78 dB. */
const FLOOR_LEVEL: f64 = -13.0;
/** Phases that bend by this many cycles times n² spread a cycle's edge a little, which lowers its peak. */
const DISPERSION: f64 = 0.004;
/** Scratch space, which all share since each is done with it before the next begins. */
const CHUNK: Floats = padded(CHUNK_FRAMES);

function bitsFor(harmonics: i32): i32 {
  let bits = FEWEST_BITS;
  while (1 << bits < POINTS_PER_HARMONIC * harmonics) bits++;
  return bits;
}

export class CyclePair {
  /** A cycle has 2 to the power of this many points. */
  bits: i32 = FEWEST_BITS;
  /** The two cycles' points in turn, and then their first again. One vector thus holds all that a frame needs. */
  readonly points: Floats;
  private readonly sines: SineBank;
  private harmonics: i32 = 0;

  /** `capacity` is a multiple of four harmonics. */
  constructor(capacity: i32) {
    this.sines = new SineBank(capacity, CHUNK_FRAMES);
    this.points = uninitializedFloats((2 << bitsFor(capacity)) + 2);
  }

  /** Both cycles have to be filled after this. */
  setHarmonics(count: i32): void {
    this.harmonics = count;
    this.bits = bitsFor(count);
  }

  /** `side` is 0 or 1. The cycle gets the power of one full sine, if `total` is the level of all `levels` together. */
  fill(side: i32, levels: Floats, total: f64): void {
    const sines = this.sines;
    const points = this.points;
    const size = 1 << this.bits;
    sines.count = (this.harmonics + LANES - 1) & -LANES;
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

/** Four frames of a pair's two cycles at these phases, each times its gain. @inline */
export function readCycles(
  points: Floats,
  bits: i32,
  phases: Integers,
  firstGains: Lanes,
  secondGains: Lanes,
): Lanes {
  const indices = shiftLeft(shiftRight(phases, 32 - bits), 1);
  const shares = mul(toFloats(shiftRight(shiftLeft(phases, bits), 8)), all(1.0 / 16777216.0));
  const a = load(points, indexAt(indices, 0));
  const b = load(points, indexAt(indices, 1));
  const c = load(points, indexAt(indices, 2));
  const d = load(points, indexAt(indices, 3));
  const firsts = lerp(column(a, b, c, d, 0), column(a, b, c, d, 2), shares);
  const seconds = lerp(column(a, b, c, d, 1), column(a, b, c, d, 3), shares);
  return mulAdd(firsts, firstGains, mul(seconds, secondGains));
}
