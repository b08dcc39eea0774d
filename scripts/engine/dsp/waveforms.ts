// Band-limited shapes as pure functions of `phase` (cycles, -1/2 to 1/2) and `step` (cycles a frame,
// 0 to 1). Each is the ideal shape plus a residual for every edge within the kernel's reach, past
// or to come. With no state and no latency, they stay clean under any change of pitch or width.

import type { Floats } from "../buffers";
import { Waveform } from "../protocol";
import { centre, clamp, sine, wrap } from "./math";
import { CORNER_RESIDUAL, lookUp, REACH_FRAMES, STEP_RESIDUAL } from "./sinc";

/** The edges beyond the nearest, which only a high note has within reach. */
function distantResiduals(table: Floats, nearest: f64, period: f64, farSign: f64): f64 {
  let sum = 0.0;
  for (let frames = period; frames - nearest < REACH_FRAMES; frames += period) {
    sum += farSign * lookUp(table, frames - nearest);
    if (frames + nearest < REACH_FRAMES) sum += lookUp(table, frames + nearest);
  }
  return sum;
}

/**
 * Sums the residuals of an edge that comes once a cycle, and is `cycles` away on the nearer side.
 * Those of the other side count `farSign` times. @inline
 */
function residuals(table: Floats, cycles: f64, step: f64, farSign: f64): f64 {
  const period = 1.0 / step;
  const nearest = Math.abs(cycles) * period; // rounding may leave it just below zero
  if (!(nearest < REACH_FRAMES)) return 0;
  const sum = lookUp(table, nearest);
  if (period - nearest >= REACH_FRAMES) return sum;
  return sum + distantResiduals(table, nearest, period, farSign);
}

/** Smooths the drop of a ramp that rises from -1 to 1 and is now at `ideal`. @inline */
function ramp(ideal: f64, step: f64): f64 {
  if (!(Math.abs(ideal) > 1.0 - 2.0 * REACH_FRAMES * step)) return ideal;
  const residual = 2.0 * residuals(STEP_RESIDUAL, 0.5 - 0.5 * Math.abs(ideal), step, -1);
  return ideal < 0 ? ideal + residual : ideal - residual;
}

/** Starts at 0 and rises, as a sine does. @inline */
function sawtooth(phase: f64, step: f64): f64 {
  return ramp(2.0 * phase, step);
}

/** High for the first `width` of the cycle. It swings by 2 and has no DC at any width. @inline */
function pulse(phase: f64, step: f64, width: f64): f64 {
  return ramp(2.0 * wrap(phase - width) - 1.0, step) - ramp(2.0 * wrap(phase) - 1.0, step);
}

/** Starts at 0 and rises, as a sine does. @inline */
function triangle(phase: f64, step: f64): f64 {
  const ideal = 1.0 - Math.abs(4.0 * wrap(phase + 0.25) - 2.0);
  if (!(Math.abs(ideal) > 1.0 - 4.0 * REACH_FRAMES * step)) return ideal;
  const troughs = residuals(CORNER_RESIDUAL, 0.25 + 0.25 * ideal, step, 1);
  const peaks = residuals(CORNER_RESIDUAL, 0.25 - 0.25 * ideal, step, 1);
  return ideal + 8.0 * step * (troughs - peaks);
}

/** Any shape but a noise. @inline */
export function tone(shape: Waveform, phase: f64, step: f64, width: f64): f64 {
  if (shape === Waveform.Sine) return sine(phase);
  if (shape === Waveform.Triangle) return triangle(phase, step);
  if (shape === Waveform.Sawtooth) return sawtooth(phase, step);
  return pulse(phase, step, clamp(width, 0.01, 0.99));
}

/** The next phase. The test is cheaper than always wrapping, since the next frame waits for it. @inline */
export function advance(phase: f64, step: f64): f64 {
  const next = phase + step;
  return Math.abs(next) < 0.5 ? next : centre(next);
}
