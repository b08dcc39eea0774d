// The curves that the pictures show, as heights from 0 to 1. The waveform and the outline are
// rendered by the engine.

import { BLUNT_SECTION, damping, SHARP_SECTION } from "../../engine/dsp/resonance";
import { FilterMode, FilterSlope } from "../../engine/protocol";
import { hertzAt } from "../widgets/axes";
import type { EditedSound } from "./edited-sound";
import { peaksOf, renderPairs, wholeNote } from "./note";

const POINTS = 128;
const RATE = 48000;
const LOWEST_DECIBELS = -42;
const HIGHEST_DECIBELS = 30;

function sampled(height: (point: number) => number): number[] {
  return Array.from({ length: POINTS }, (_, point) => height(point));
}

/**
 * Returns two cycles from 30 ms into the note, at a pitch whose cycle is a whole number of points.
 */
export function waveformCurve(edited: EditedSound): number[] {
  const { frequency } = edited.sound();
  const stride = Math.max(Math.round((2 * RATE) / frequency / POINTS), 1);
  const cycleFrames = (stride * POINTS) / 2;
  const first = cycleFrames * Math.ceil((0.03 * RATE) / cycleFrames);
  const steady = {
    attack: 0,
    sustain: 1,
    mod_to_pitch: 0,
    lfo_to_pitch: 0,
    detune: 0,
    arpeggio: [],
    variation: 0,
    pan: 0,
    amplitude: 0.1,
  };
  const patch = edited.toPatch({ ...steady, frequency: RATE / cycleFrames });
  const pairs = renderPairs(patch, RATE, -1, first + stride * POINTS);
  const samples = sampled((point) => pairs[2 * (first + point * stride)]);
  const peak = Math.max(...samples.map(Math.abs), 1e-6);
  return samples.map((value) => 0.5 + (0.5 * value) / peak);
}

/** The outline of a note. */
export function outlineCurve(edited: EditedSound): number[] {
  const peaks = peaksOf(wholeNote(edited).pairs, POINTS - 1);
  const top = Math.max(...peaks, 1e-6);
  return [0, ...peaks.map((peak) => peak / top)];
}

export function heightOfGain(gain: number): number {
  return Math.min(
    Math.max(20 * Math.log10(gain) - LOWEST_DECIBELS, 0) / (HIGHEST_DECIBELS - LOWEST_DECIBELS),
    1,
  );
}

/** Whether the filter that the sound properties describe is heard. */
export function hasStockFilter(edited: EditedSound): boolean {
  return !edited.hasGraph() && edited.uses("filter_cutoff");
}

/** Returns the filter's response from 20 Hz to 20 kHz. */
export function filterCurve(edited: EditedSound): number[] {
  const { filter_mode, filter_cutoff, filter_resonance, filter_slope } = edited.sound();
  const mode = hasStockFilter(edited) ? filter_mode : FilterMode.Off;
  const own = damping(filter_resonance);
  const isSteep = filter_slope === FilterSlope.TwentyFourDecibels;
  const dampings = isSteep ? [damping(0) / BLUNT_SECTION, own / SHARP_SECTION] : [own];
  return sampled((point) => {
    const hertz = hertzAt(point / (POINTS - 1));
    const w = Math.tan((Math.PI * hertz) / RATE) / Math.tan((Math.PI * filter_cutoff) / RATE);
    const gain = dampings.reduce((product, k) => {
      const poles = Math.hypot(1 - w * w, k * w);
      return (product * [poles, 1, w * w, k * w][mode]) / poles;
    }, 1);
    return heightOfGain(gain);
  });
}
