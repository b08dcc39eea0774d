// Sets each natural preset's level, and finds its tail.

import { LocalEngine } from "../../scripts/control/local-engine";
import { designOf, type TimedPatch } from "../../scripts/control/offline";
import { tailSeconds } from "../../scripts/control/song/tails";
import { MEASURED_VELOCITY, type Method } from "../../scripts/instruments/instrument";
import {
  type Calibration,
  type NaturalSource,
  naturalPreset,
} from "../../scripts/instruments/natural";
import { patchOf } from "../../scripts/instruments/preset";
import { loudness } from "../spectrum";
import type { Reference } from "./data";
import { loudnessOf, mean, play, rounded } from "./notes";

/** All presets are set to this loudness, unless their peak would then pass `PRESET_PEAK`. */
export const PRESET_LOUDNESS = -17;
export const PRESET_PEAK = 0.85;
const MIDDLE_C = 60;

/**
 * Returns the mean loudness over the middle of an instrument's keys. A drum is measured on its own
 * key.
 */
export function songLoudness(
  patch: TimedPatch,
  method: Method | undefined,
  isDrum: boolean,
  velocity: number,
): number {
  const middle =
    method?.kind === "tone" ? Math.round(mean(method.keys)) : (method?.key ?? MIDDLE_C);
  const keys = isDrum ? [null] : [-9, -4, 0, 4, 9].map((step) => middle + step);
  return mean(
    keys.map((key) => loudnessOf(play(patch, { key, velocity, heldSeconds: 1.5, seconds: 1.5 }))),
  );
}

/** `reference` is given for a preset of the bank. */
export function calibrate(
  source: NaturalSource,
  reference: Reference | undefined,
  isDrum: boolean,
): Calibration {
  const patchAt = (amplitude: number): TimedPatch =>
    patchOf(naturalPreset(source, reference?.measured, amplitude));
  const full = patchAt(1);
  const heldSeconds = full.duration ?? 0;
  const sound = play(full, { key: null, velocity: 1, heldSeconds, seconds: heldSeconds + 3 });
  const peak = Math.max(
    ...sound.map((samples) => samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0)),
  );
  const amplitude = rounded(
    Math.min(
      10 ** ((PRESET_LOUDNESS - Math.max(...sound.map(loudness))) / 20),
      PRESET_PEAK / peak,
      1,
    ),
    3,
  );
  if (!reference) return { amplitude };
  const patch = patchAt(amplitude);
  const decibels =
    reference.loudness - songLoudness(patch, source.method, isDrum, MEASURED_VELOCITY);
  return {
    amplitude,
    decibels: Math.round(10 * decibels) / 10,
    tailSeconds:
      Math.ceil(100 * tailSeconds(designOf(patch), (spec) => new LocalEngine(spec))) / 100,
  };
}
