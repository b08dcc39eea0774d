// A phase is a fraction of a cycle in fixed point, so it wraps by itself and adds up exactly.

import type { Floats } from "../buffers";
import {
  add,
  addIntegers,
  all,
  allIntegers,
  type Integers,
  type Lanes,
  mul,
  nearest,
  shiftLeft,
  sub,
  toFloats,
  type Wide,
  wide,
} from "./lanes";

/** Four phases, with 2³² to the cycle. */
export type Phases = Integers;

const TWO_TO_32: f64 = 4294967296.0;
export const QUARTER_CYCLE: i32 = 1 << 30;
export const HALF_CYCLE: i32 = 1 << 31;

/** @inline */
export function turn(phases: Phases, by: i32): Phases {
  return addIntegers(phases, allIntegers(by));
}

/** From -1/2 to 1/2. @inline */
export function toCycles(phases: Phases): Lanes {
  return mul(toFloats(phases), all(1.0 / TWO_TO_32));
}

/** To 23 bits: between 1 and 2, those of a float are its fraction. @inline */
export function toPhases(cycles: Lanes): Phases {
  return turn(shiftLeft(add(sub(cycles, nearest(cycles)), all(1.5)), 9), HALF_CYCLE);
}

/** With 2⁶⁴ to the cycle. @inline */
export function toFixed(cycles: f64): i64 {
  return (((cycles - Math.floor(cycles + 0.5)) * (0.5 * TWO_TO_32 * TWO_TO_32)) as i64) << 1;
}

/** Counts cycles at a pace that is steady, or that changes steadily. */
export class PhaseCounter {
  /** Of the next frame, with 2⁶⁴ to the cycle. */
  phase: i64 = 0;
  private step: i64 = 0;
  private stepChange: i64 = 0;

  /** `step` is in cycles a frame, and `stepChange` is added to it after each. @inline */
  setPace(step: f64, stepChange: f64): void {
    this.step = toFixed(step);
    this.stepChange = toFixed(stepChange);
  }

  /** @inline */
  isChangingPace(): bool {
    return this.stepChange !== 0;
  }

  /** From -1/2 to 1/2. */
  cycles(): f64 {
    return (this.phase as f64) / (TWO_TO_32 * TWO_TO_32);
  }

  /** The phases of the frame `index` frames from now, and of the one after it. @inline */
  pairAt(index: i64): Wide {
    return wide(this.phaseAt(index), this.phaseAt(index + 1));
  }

  /** How far those two move in four frames. @inline */
  strideAt(index: i64): Wide {
    const stride = 4 * this.step + (4 * index + 6) * this.stepChange;
    return wide(stride, stride + 4 * this.stepChange);
  }

  /** How much a stride grows in four frames. @inline */
  strideChange(): Wide {
    return wide(16 * this.stepChange, 16 * this.stepChange);
  }

  /** @inline */
  advance(frames: i32): void {
    this.phase = this.phaseAt(frames as i64);
    this.step += (frames as i64) * this.stepChange;
  }

  /** @inline */
  private phaseAt(index: i64): i64 {
    return this.phase + index * this.step + ((index * (index - 1)) >> 1) * this.stepChange;
  }

  /** Moves on at `scale` times each of `paces`, and puts the phases in `out`, which may be `paces`. */
  follow(out: Floats, paces: Floats, scale: f64, frames: i32): void {
    let phase = this.phase;
    for (let i = 0; i < frames; i++) {
      const step = toFixed((paces[i] as f64) * scale);
      changetype<StaticArray<i32>>(out)[i] = (phase >> 32) as i32;
      phase += step;
    }
    this.phase = phase;
  }
}
