// The trapezoidal state-variable filter (Zavalishin's "topology-preserving" form), one frame of it.
// Its two states are those of its integrators, so it stays stable however fast its cutoff moves.

import { clamp, sine } from "./math";

const HIGHEST_CUTOFF_CYCLES: f64 = 0.49;
const LOWEST_Q: f64 = Math.SQRT1_2;
const HIGHEST_Q: f64 = 20.0;

/** The integrators' gain g = tan(πf), for a cutoff in cycles a frame. @inline */
export function integratorGain(cutoffCycles: f64): f64 {
  const half = 0.5 * clamp(cutoffCycles, 1e-6, HIGHEST_CUTOFF_CYCLES);
  return sine(half) / sine(0.25 - half);
}

/** The damping k = 1/Q, for a resonance of 0 to 1. */
export function damping(resonance: f64): f64 {
  return Math.exp(clamp(resonance, 0, 1) * Math.log(LOWEST_Q / HIGHEST_Q)) / LOWEST_Q;
}

/** Solves the filter's delay-free loop. @inline */
export function loopGain(g: f64, k: f64): f64 {
  return 2.0 / (1.0 + g * (g + k));
}

/** `drive` is the input less the low state. @inline */
export function nextBand(band: f64, drive: f64, g: f64, loop: f64): f64 {
  return (loop - 1.0) * band + loop * g * drive;
}

/** @inline */
export function nextLow(low: f64, band: f64, drive: f64, g: f64, loop: f64): f64 {
  return low + loop * g * band + loop * g * g * drive;
}

/**
 * A mix of the input, the band-pass and the low-pass, from the states before the frame. The factors
 * are grouped so that a steady filter computes them once. @inline
 */
export function output(
  low: f64,
  band: f64,
  drive: f64,
  g: f64,
  loop: f64,
  inputLevel: f64,
  bandLevel: f64,
  lowLevel: f64,
): f64 {
  const bandWeight = 0.5 * loop * (bandLevel + lowLevel * g);
  return (
    (inputLevel + bandWeight * g) * drive + (bandWeight * band + (inputLevel + lowLevel) * low)
  );
}

/** The low-pass alone, which is the mean of the low state before and after the frame. @inline */
export function lowpass(low: f64, nextLow: f64): f64 {
  return 0.5 * (low + nextLow);
}
