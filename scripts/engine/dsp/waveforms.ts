// Band-limited shapes as pure functions of `phase` (cycles, 0 to 1) and `step` (cycles a frame,
// 0 to 1). Each is the ideal shape plus a residual for every edge within the kernel's reach, past
// or to come. With no state and no latency, they stay clean under any change of pitch or width.

import type { Doubles } from "../buffers";
import { wrap } from "./math";
import { CORNER_RESIDUAL, lookUp, REACH_FRAMES, STEP_RESIDUAL } from "./sinc";

/** Sums the residuals of an edge `cycles` away, and of its repeats each a cycle further. @inline */
function residuals(table: Doubles, cycles: f64, step: f64): f64 {
  let sum = 0.0;
  if (cycles < REACH_FRAMES * step) {
    const period = 1.0 / step;
    for (let frames = cycles * period; frames < REACH_FRAMES; frames += period) {
      sum += lookUp(table, frames);
    }
  }
  return sum;
}

/** Rises from -1 to 1, and drops at phase 0. @inline */
function ramp(phase: f64, step: f64): f64 {
  const afterDrop = residuals(STEP_RESIDUAL, phase, step);
  const beforeDrop = residuals(STEP_RESIDUAL, 1.0 - phase, step);
  return 2.0 * (phase - 0.5 + afterDrop - beforeDrop);
}

/** @inline */
function rounding(phase: f64, step: f64): f64 {
  return residuals(CORNER_RESIDUAL, phase, step) + residuals(CORNER_RESIDUAL, 1.0 - phase, step);
}

/** Starts at 0 and rises, as a sine does. @inline */
export function sawtooth(phase: f64, step: f64): f64 {
  return ramp(wrap(phase + 0.5), step);
}

/** High for the first `width` of the cycle. It swings by 2 and has no DC at any width. @inline */
export function pulse(phase: f64, step: f64, width: f64): f64 {
  return ramp(wrap(phase - width), step) - ramp(phase, step);
}

/** Starts at 0 and rises, as a sine does. @inline */
export function triangle(phase: f64, step: f64): f64 {
  const sinceTrough = wrap(phase + 0.25);
  const sincePeak = wrap(phase + 0.75);
  const ideal = 1.0 - Math.abs(4.0 * sinceTrough - 2.0);
  return ideal + 8.0 * step * (rounding(sinceTrough, step) - rounding(sincePeak, step));
}
