// Reads samples faster than they were recorded, through a windowed sinc that removes what would alias.

import { type Floats, from, uninitializedFloats } from "../buffers";
import { FIXED_ONE, FRACTION_BITS, FRACTION_MASK, WIDEST_KERNEL } from "./interpolation";
import { clamp } from "./math";
import { REACH_FRAMES, sincWeights } from "./sinc";
import {
  add,
  all,
  countFrom,
  lerp,
  load,
  mul,
  store,
  sumOf,
  VECTOR_LENGTH,
  type Vector,
} from "./vector";

/**
 * Below this sample rate the sinc's usual cutoff would be audible, so it is moved up towards the
 * Nyquist frequency.
 */
const LOWEST_FULL_RATE: f64 = 44100.0;
const NYQUIST_WIDENING: f64 = 0.88;
/** The kernel widens in steps of this size, so that a vibrato seldom has it tabulated again. */
const WIDENING_STEP: f64 = 1.0 / 32.0;
/** A wider kernel has more taps, but is smoother and needs fewer phases, so one size serves all. */
const TABLE_FLOATS: i32 = 1024;
const GROUP_TAPS: i32 = 2 * VECTOR_LENGTH;

/** Multiplies a group of taps by the weights from `first` on. @inline */
function weighted(taps: Floats, weights: Floats, first: i32): Vector {
  return add(
    mul(load(taps, 0), load(weights, first)),
    mul(load(taps, VECTOR_LENGTH), load(weights, first + VECTOR_LENGTH)),
  );
}

/** A sinc that is tabulated for several phases between two frames, and interpolated between those. */
export class PolyphaseSinc {
  /** For each group of taps in turn, this has the group's weights at each phase from 0 to 1. */
  private readonly table: Floats = uninitializedFloats(TABLE_FLOATS);
  private widening: f64 = 0;
  private taps: i32 = 0;
  private phases: i32 = 0;

  /** Resamples `source` from `position` on, at `step` of its frames for each frame of `out`. */
  read(out: Floats, source: Floats, position: f64, step: f64, frames: i32, rate: f64): void {
    this.tune(step * clamp(rate / LOWEST_FULL_RATE, NYQUIST_WIDENING, 1));
    const table = this.table;
    const tapCount = this.taps;
    const phases = this.phases;
    const stride = (step * FIXED_ONE + 0.5) as i32;
    let place = ((position + 1.0 - 0.5 * (tapCount as f64)) * FIXED_ONE) as i32;
    for (let i = 0; i < frames; i++) {
      const phase = (place & FRACTION_MASK) * phases;
      const taps = from(source, place >>> FRACTION_BITS);
      let weights = from(table, GROUP_TAPS * (phase >>> FRACTION_BITS));
      let earlier = all(0);
      let later = all(0);
      for (let tap = 0; tap < tapCount; tap += GROUP_TAPS) {
        earlier = add(earlier, weighted(from(taps, tap), weights, 0));
        later = add(later, weighted(from(taps, tap), weights, GROUP_TAPS));
        weights = from(weights, GROUP_TAPS * (phases + 1));
      }
      out[i] = sumOf(lerp(earlier, later, all(((phase & FRACTION_MASK) as f64) / FIXED_ONE)));
      place += stride;
    }
  }

  private tune(ratio: f64): void {
    const widening = clamp(WIDENING_STEP * Math.round(ratio / WIDENING_STEP), 1, WIDEST_KERNEL);
    if (widening === this.widening) return;
    const taps = GROUP_TAPS * (Math.ceil((2.0 * REACH_FRAMES * widening) / GROUP_TAPS) as i32);
    const phases = TABLE_FLOATS / taps - 1;
    let weights = this.table;
    for (let tap = 0; tap < taps; tap += GROUP_TAPS) {
      for (let phase = 0; phase <= phases; phase++) {
        const offset = ((tap + 1 - (taps >> 1)) as f64) - (phase as f64) / (phases as f64);
        store(weights, 0, sincWeights(countFrom(offset), widening));
        store(weights, VECTOR_LENGTH, sincWeights(countFrom(offset + VECTOR_LENGTH), widening));
        weights = from(weights, GROUP_TAPS);
      }
    }
    this.widening = widening;
    this.taps = taps;
    this.phases = phases;
  }
}
