// What the pictures show, as heights from 0 to 1. Waveform and envelope come from the engine itself.

import { instantiate, toFloats, type Variant } from "../binding";
import { BLUNT_SECTION, damping, SHARP_SECTION } from "../engine/dsp/resonance";
import { FilterMode, FilterSlope } from "../engine/protocol";
import { DEFAULT_SOUND, type Sound } from "../parameters/table";
import type { Subject } from "./subject";

const POINTS = 128;
const RATE = 48000;
const ENVELOPE_RATE = 8000;
const GRAPH_RELEASE_SECONDS = 1.5;
const LOWEST_DECIBELS = -42;
const HIGHEST_DECIBELS = 30;

function sampled(height: (point: number) => number): number[] {
  return Array.from({ length: POINTS }, (_, point) => height(point));
}

/** The left channel of one note. */
function renderNote(
  patch: Variant,
  rate: number,
  heldSeconds: number,
  frames: number,
): (frame: number) => number {
  const synth = instantiate("MonoSynth");
  synth.call("set_sample_rate", rate);
  synth.call("apply_patch", patch);
  synth.call("trigger", heldSeconds);
  const pairs = toFloats(synth.call("render", frames));
  synth.call("queue_free");
  return (frame) => pairs[2 * frame];
}

/** Two cycles from 30 ms into the note, at a pitch whose cycle is a whole number of points. */
export function waveformCurve(subject: Subject): number[] {
  const { frequency } = subject.sound();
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
  const patch = subject.toPatch({ ...steady, frequency: RATE / cycleFrames });
  const sample = renderNote(patch, RATE, -1, first + stride * POINTS);
  const samples = sampled((point) => sample(first + point * stride));
  const peak = Math.max(...samples.map(Math.abs), 1e-6);
  return samples.map((value) => 0.5 + (0.5 * value) / peak);
}

/** The stock envelope is squeezed into a quarter of a second, and laid on a plain high tone. */
function envelopeProbe({ attack, decay, sustain, release, envelope_curve }: Sound): {
  changes: Partial<Sound>;
  held: number;
  total: number;
} {
  const total = 0.25;
  const scale = (0.8 * total) / Math.max(attack + decay + release, 0.001);
  const tone = { ...DEFAULT_SOUND, frequency: ENVELOPE_RATE / 4, sustain, envelope_curve };
  const times = { attack: attack * scale, decay: decay * scale, release: release * scale };
  return { changes: { ...tone, ...times }, held: total - times.release - 0.005, total };
}

/** The outline of a note. */
export function envelopeCurve(subject: Subject): number[] {
  const graphHeld = Math.min(subject.noteSeconds(), 2);
  const { changes, held, total } = subject.hasGraph()
    ? { changes: {}, held: graphHeld, total: graphHeld + GRAPH_RELEASE_SECONDS }
    : envelopeProbe(subject.sound());
  const span = Math.ceil((total * ENVELOPE_RATE) / POINTS);
  const patch = subject.toPatch({ ...changes, pan: 0, amplitude: 0.1 });
  const sample = renderNote(patch, ENVELOPE_RATE, held, span * POINTS);
  const peaks = sampled((point) => {
    let peak = 0;
    for (let i = 0; i < span; i++) peak = Math.max(peak, Math.abs(sample(point * span + i)));
    return point === 0 ? 0 : peak;
  });
  const top = Math.max(...peaks, 1e-6);
  return peaks.map((peak) => peak / top);
}

/** From 20 Hz to 20 kHz. */
export function filterCurve(subject: Subject): number[] {
  const { filter_mode, filter_cutoff, filter_resonance, filter_slope } = subject.sound();
  const mode = subject.usesFilter() ? filter_mode : FilterMode.Off;
  const own = damping(filter_resonance);
  const isSteep = filter_slope === FilterSlope.TwentyFourDecibels;
  const dampings = isSteep ? [damping(0) / BLUNT_SECTION, own / SHARP_SECTION] : [own];
  return sampled((point) => {
    const hertz = 20 * 1000 ** (point / (POINTS - 1));
    const w = Math.tan((Math.PI * hertz) / RATE) / Math.tan((Math.PI * filter_cutoff) / RATE);
    const gain = dampings.reduce((product, k) => {
      const poles = Math.hypot(1 - w * w, k * w);
      return (product * [poles, 1, w * w, k * w][mode]) / poles;
    }, 1);
    return (
      Math.max(20 * Math.log10(gain) - LOWEST_DECIBELS, 0) / (HIGHEST_DECIBELS - LOWEST_DECIBELS)
    );
  });
}
