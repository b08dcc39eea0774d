// A phase is a fraction of a cycle in fixed point, so it wraps by itself and adds up exactly.

import type { Floats } from "../buffers";
import {
  add,
  addIntegers,
  all,
  allIntegers,
  type Integers,
  mul,
  nearest,
  shiftLeft,
  sub,
  toFloats,
  type Vector,
  type Wide,
  wide,
} from "./vector";

/** Four phases, with 2³² to the cycle. */
export type Phases = Integers;

const TWO_TO_32: f64 = 4294967296.0;
export const QUARTER_CYCLE: i32 = 1 << 30;
export const HALF_CYCLE: i32 = 1 << 31;

/** @inline */
export function shiftPhases(phases: Phases, by: i32): Phases {
  return addIntegers(phases, allIntegers(by));
}

/** Converts phases to cycles, from -1/2 to 1/2. @inline */
export function toCycles(phases: Phases): Vector {
  return mul(toFloats(phases), all(1.0 / TWO_TO_32));
}

/**
 * Converts cycles to phases with 23 bits of precision, using the fact that the mantissa of a float
 * from 1 to 2 is its fraction. @inline
 */
export function toPhases(cycles: Vector): Phases {
  return shiftPhases(shiftLeft(add(sub(cycles, nearest(cycles)), all(1.5)), 9), HALF_CYCLE);
}

/** Converts cycles to a 64-bit phase, with 2⁶⁴ to the cycle. @inline */
export function toFixed(cycles: f64): i64 {
  return (((cycles - Math.floor(cycles + 0.5)) * (0.5 * TWO_TO_32 * TWO_TO_32)) as i64) << 1;
}

/** A phase accumulator, whose frequency is constant or changes linearly. */
export class PhaseCounter {
  /** The phase of the next frame, with 2⁶⁴ to the cycle. */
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

  /** Returns the phase in cycles, from -1/2 to 1/2. */
  cycles(): f64 {
    return (this.phase as f64) / (TWO_TO_32 * TWO_TO_32);
  }

  /** The phases of the frame `index` frames from now, and of the one after it. @inline */
  pairAt(index: i64): Wide {
    return wide(this.phaseAt(index), this.phaseAt(index + 1));
  }

  /** Returns how far the two phases of `pairAt(index)` move in four frames. @inline */
  strideAt(index: i64): Wide {
    const stride = 4 * this.step + (4 * index + 6) * this.stepChange;
    return wide(stride, stride + 4 * this.stepChange);
  }

  /** Returns how much the result of `strideAt` grows in four frames. @inline */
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

  /**
   * Advances by `scale` times each of `paces`, and writes the phases to `out`, which may be `paces`
   * itself.
   */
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
