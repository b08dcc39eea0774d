// Band-limited shapes as pure functions of phase and `speed` (cycles a frame, 0 to 1). Each is the
// ideal shape plus a residual for every edge within the kernel's reach, past or to come. With no
// state and no latency, they stay clean under any change of pitch or width.

import type { Floats } from "../buffers";
import { Waveform } from "../protocol";
import { sine } from "./curves";
import { HALF_CYCLE, type Phases, QUARTER_CYCLE, shiftPhases, toCycles, toPhases } from "./phase";
import { CORNER_RESIDUAL, lookUp, REACH_FRAMES, STEP_RESIDUAL } from "./sinc";
import {
  abs,
  add,
  all,
  any,
  div,
  isBelow,
  mul,
  mulAdd,
  sub,
  subIntegers,
  type Vector,
  within,
  withSign,
} from "./vector";

/**
 * Sums the residuals of edges other than the nearest. Only high notes have those within the
 * kernel's reach.
 */
function distantResiduals(table: Floats, nearest: Vector, period: Vector, farSign: f64): Vector {
  let sum = all(0);
  for (
    let frames = period;
    any(isBelow(sub(frames, nearest), all(REACH_FRAMES)));
    frames = add(frames, period)
  ) {
    sum = mulAdd(lookUp(table, sub(frames, nearest)), all(farSign), sum);
    sum = add(sum, lookUp(table, add(frames, nearest)));
  }
  return sum;
}

/** @inline */
function isNear(cycles: Vector, speed: Vector): bool {
  return any(isBelow(cycles, mul(speed, all(REACH_FRAMES))));
}

/**
 * Sums the residuals of an edge that comes once a cycle. The nearest is `cycles` away, and those on
 * the other side are multiplied by `farSign`. @inline
 */
function residuals(table: Floats, cycles: Vector, speed: Vector, farSign: f64): Vector {
  const period = div(all(1), speed);
  const nearest = mul(cycles, period);
  const sum = lookUp(table, nearest);
  if (!any(isBelow(sub(period, nearest), all(REACH_FRAMES)))) return sum;
  return add(sum, distantResiduals(table, nearest, period, farSign));
}

/** Rises from -1 to 1, and drops at phase 0. @inline */
function ramp(phases: Phases, speed: Vector): Vector {
  const ideal = mul(toCycles(shiftPhases(phases, HALF_CYCLE)), all(2));
  const sinceDrop = toCycles(phases);
  if (!isNear(abs(sinceDrop), speed)) return ideal;
  const residual = residuals(STEP_RESIDUAL, abs(sinceDrop), speed, -1);
  return mulAdd(withSign(residual, sinceDrop), all(2), ideal);
}

/** High for the first `width` of the cycle. It swings by 2 and has no DC at any width. @inline */
function pulse(phases: Phases, speed: Vector, width: Vector): Vector {
  return sub(ramp(subIntegers(phases, toPhases(width)), speed), ramp(phases, speed));
}

/** @inline */
function triangle(phases: Phases, speed: Vector): Vector {
  const toPeak = abs(toCycles(shiftPhases(phases, -QUARTER_CYCLE)));
  const toTrough = sub(all(0.5), toPeak);
  const bend = mul(speed, all(8));
  let shape = mulAdd(toPeak, all(-4), all(1));
  if (isNear(toTrough, speed))
    shape = mulAdd(bend, residuals(CORNER_RESIDUAL, toTrough, speed, 1), shape);
  if (isNear(toPeak, speed))
    shape = sub(shape, mul(bend, residuals(CORNER_RESIDUAL, toPeak, speed, 1)));
  return shape;
}

/** Renders any waveform but a noise. All but the square start at 0 and rise. @inline */
export function tone(shape: Waveform, phases: Phases, speed: Vector, width: Vector): Vector {
  if (shape === Waveform.Sine) return sine(toCycles(phases));
  if (shape === Waveform.Triangle) return triangle(phases, speed);
  if (shape === Waveform.Sawtooth) return ramp(shiftPhases(phases, HALF_CYCLE), speed);
  return pulse(phases, speed, within(width, 0.01, 0.99));
}
