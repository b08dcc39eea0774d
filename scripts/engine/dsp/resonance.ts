import { clamp } from "./math";

const LOWEST_Q: f64 = Math.SQRT1_2;
const HIGHEST_Q: f64 = 20.0;

// A four-pole Butterworth filter has two sections. These are their Qs, relative to the Q of a
// two-pole one.
export const SHARP_SECTION: f64 = 1.8477590650225735;
export const BLUNT_SECTION: f64 = 0.7653668647301797;

/** Returns a filter's damping k = 1/Q for a resonance from 0 to 1. */
export function damping(resonance: f64): f64 {
  return Math.exp(clamp(resonance, 0, 1) * Math.log(LOWEST_Q / HIGHEST_Q)) / LOWEST_Q;
}
