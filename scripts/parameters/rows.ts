// The sound properties. Inspector, defaults, checks, help and engine indices all come from here.

import type { Choices, Slider } from "../checks";
import {
  MAX_ARPEGGIO_STEPS,
  MAX_UNISON,
  Parameter,
  UNCRUSHED_BITS,
  Waveform,
} from "../engine/protocol";
import { CURVES, FILTER_MODES, FILTER_SLOPES, WAVEFORMS } from "./enums";
import { STAGE_SECONDS } from "./limits";
import {
  hasChance,
  hasFm,
  hasLfo,
  hasModEnvelope,
  hasPitchedOsc2,
  hasUnison,
  isFiltered,
  isPitched,
  isSet,
  isSquare,
  isTone,
  type Test,
  takesFm,
} from "./usage";

/** An arpeggio's steps in semitones. The list is never changed in place. */
export type Steps = Float32Array | readonly number[];
export type SoundValue = number | boolean | Steps;

export interface Row {
  /** The default value, which also gives the property its type. */
  readonly initial: SoundValue;
  /** The range or the choices of a number, or of each of an arpeggio's steps. */
  readonly values?: Slider | Choices;
  readonly help: string;
  /** The fixed index of a parameter that the engine reads itself. */
  readonly index?: Parameter;
  /**
   * Whether the engine can blend between the values of this whole number or enum, so that changes
   * are smoothed.
   */
  readonly blends?: boolean;
  /** Whether it changes the sound, given the other values. The inspector hides it otherwise. */
  readonly isUsed?: Test;
}

const LEVEL: Slider = { min: 0, max: 1 };
const STAGE_TIME: Slider = { ...STAGE_SECONDS, unit: "s", isLogarithmic: true };
const SEMITONES: Slider = { min: -96, max: 96, unit: "st", step: 0.01 };
const OCTAVES: Slider = { min: -10, max: 10, unit: "oct", step: 0.01 };

/** The properties by their inspector groups. The first group has no heading. */
export const GROUPS = {
  "": {
    waveform: { initial: 0, values: WAVEFORMS, help: "The oscillator's shape." },
    frequency: {
      initial: 440,
      values: {
        min: 20,
        max: Infinity,
        sliderMax: 20000,
        unit: "Hz",
        step: 0.01,
        isLogarithmic: true,
      },
      index: Parameter.Frequency,
      isUsed: isPitched,
      help:
        "The pitch of `trigger()`, of a continuous tone and of a patch. Writing it retunes a " +
        "sounding MonoSynth. It sounds no higher than half the sample rate.",
    },
    amplitude: {
      initial: 0.5,
      values: LEVEL,
      index: Parameter.Amplitude,
      help: "A sine's peak at full velocity.",
    },
    pan: {
      initial: 0,
      values: { min: -1, max: 1 },
      index: Parameter.Pan,
      help: "From left to right. At 0 both channels are at full level; panning turns one down.",
    },
    pulse_width: {
      initial: 0.5,
      values: { min: 0.01, max: 0.99 },
      isUsed: isSquare,
      help: "The share of each cycle for which the square is high.",
    },
    detune: {
      initial: 0,
      values: { min: -2400, max: 2400, unit: "cents", step: 0.1 },
      index: Parameter.Detune,
      isUsed: isPitched,
      help: "Shifts every note.",
    },
    glide: {
      initial: 0,
      values: { min: 0, max: 10, unit: "s", isLogarithmic: true },
      index: Parameter.Glide,
      isUsed: isPitched,
      help: "The time that a sounding MonoSynth takes from one pitch to the next.",
    },
    legato: {
      initial: false as boolean,
      index: Parameter.Legato,
      help:
        "On a MonoSynth, a note that overlaps the last glides and restarts no envelope, and a " +
        "detached one restarts them and does not glide.",
    },
    noise_level: { initial: 0, values: LEVEL, help: "White noise, added before the filter." },
    variation: {
      initial: 0,
      values: LEVEL,
      index: Parameter.Variation,
      help:
        "How much each note, and each playback of a patch, differs from the others: in pitch by " +
        "up to ±2 semitones, and in velocity, tone and noise.",
    },
    noise_seed: {
      initial: 0,
      values: { min: -(2 ** 31), max: 2 ** 32 - 1, step: 1 },
      index: Parameter.NoiseSeed,
      isUsed: hasChance,
      help: "The same seed gives the same samples. Each note after setting it has noise and variation of its own.",
    },
  },
  Envelope: {
    attack: {
      initial: 0.01,
      values: STAGE_TIME,
      help: "The time from the present level up to full level. Every stage takes at least 2 ms.",
    },
    decay: {
      initial: 0.1,
      values: STAGE_TIME,
      help: "The time from full level down to `sustain`.",
    },
    sustain: { initial: 0.5, values: LEVEL, help: "The level while a note is held." },
    release: {
      initial: 0.5,
      values: STAGE_TIME,
      help: "The time from the present level down to silence, once the note is released.",
    },
    envelope_curve: { initial: 0, values: CURVES, help: "The shape of both envelopes' stages." },
  },
  Unison: {
    unison: {
      initial: 1,
      values: { min: 1, max: MAX_UNISON, step: 1 },
      blends: true,
      isUsed: isTone,
      help: "Copies of the oscillator, with scattered phases. Together they are about as loud as one.",
    },
    unison_detune: {
      initial: 15,
      values: { min: 0, max: 100, unit: "cents", step: 0.1 },
      isUsed: hasUnison,
      help: "From the middle to the outermost copy.",
    },
    unison_spread: {
      initial: 1,
      values: LEVEL,
      isUsed: hasUnison,
      help: "The copies' stereo width. At 1 the outermost are hard left and right.",
    },
  },
  Osc2: {
    osc2_level: {
      initial: 0,
      values: LEVEL,
      help: "A second oscillator, added before the filter. It shares `pulse_width`, and has no FM or unison.",
    },
    osc2_waveform: {
      initial: Waveform.Sawtooth as number,
      values: WAVEFORMS,
      isUsed: isSet("osc2_level"),
      help: "The second oscillator's shape.",
    },
    osc2_transpose: {
      initial: 0,
      values: { min: -48, max: 48, unit: "st", step: 0.01 },
      isUsed: hasPitchedOsc2,
      help: "The second oscillator's interval from the first.",
    },
  },
  FM: {
    fm_depth: {
      initial: 0,
      values: { min: 0, max: 100, unit: "rad", step: 0.01, isLogarithmic: true },
      isUsed: takesFm,
      help: "The modulation index: how far a sine pushes the oscillator's phase.",
    },
    fm_multiple: {
      initial: 1,
      values: { min: 0, max: 32 },
      isUsed: hasFm,
      help: "The modulator's frequency over the carrier's. Whole numbers sound harmonic.",
    },
    velocity_to_fm: {
      initial: 0,
      values: LEVEL,
      isUsed: hasFm,
      help: "How far a soft note lessens the FM. At 1 the FM is in proportion to velocity.",
    },
  },
  Filter: {
    filter_mode: { initial: 0, values: FILTER_MODES, help: "The kind of filter." },
    filter_cutoff: {
      initial: 2000,
      values: { min: 20, max: 20000, unit: "Hz", step: 0.1, isLogarithmic: true },
      isUsed: isFiltered,
      help: "The filter's corner, or its centre.",
    },
    filter_resonance: {
      initial: 0,
      values: LEVEL,
      isUsed: isFiltered,
      help: "The peak at the cutoff: exponential from Q = 1/√2 to Q = 20.",
    },
    filter_slope: {
      initial: 0,
      values: FILTER_SLOPES,
      blends: true,
      isUsed: isFiltered,
      help: "How steeply the filter cuts. Its level at the cutoff is the same for both.",
    },
    key_to_cutoff: {
      initial: 0,
      values: LEVEL,
      isUsed: isFiltered,
      help: "At 1 the cutoff follows the note octave for octave, from C4.",
    },
    velocity_to_cutoff: {
      initial: 0,
      values: OCTAVES,
      isUsed: isFiltered,
      help: "Octaves added to the cutoff at velocity 1, and in proportion below.",
    },
  },
  Distortion: {
    drive: {
      initial: 0,
      values: LEVEL,
      help: "Saturation after the filter. A full sine keeps its loudness.",
    },
    crush_bits: {
      initial: UNCRUSHED_BITS,
      values: { min: 1, max: UNCRUSHED_BITS, unit: "bits", step: 0.01 },
      help: `The sound's bit depth, before its envelope. ${UNCRUSHED_BITS} is off.`,
    },
    crush_rate: {
      initial: 0,
      values: { min: 0, max: 192000, sliderMax: 24000, unit: "Hz", step: 0.1 },
      help: "The rate at which samples are taken and held. 0 is off. It aliases on purpose.",
    },
  },
  Arpeggio: {
    arpeggio: {
      initial: [] as Steps,
      values: SEMITONES,
      index: Parameter.ArpeggioLength,
      isUsed: isPitched,
      help: `Up to ${MAX_ARPEGGIO_STEPS} steps in semitones, which are added to each note's pitch in turn.`,
    },
    arpeggio_rate: {
      initial: 20,
      values: { min: 0.01, max: 1000, sliderMax: 100, unit: "Hz", step: 0.01, isLogarithmic: true },
      index: Parameter.ArpeggioRate,
      isUsed: isSet("arpeggio"),
      help: "Steps a second.",
    },
    arpeggio_loops: {
      initial: true as boolean,
      index: Parameter.ArpeggioLoops,
      isUsed: isSet("arpeggio"),
      help: "Without a loop, the last step stays.",
    },
  },
  "Mod Envelope": {
    mod_to_pitch: {
      initial: 0,
      values: SEMITONES,
      isUsed: isPitched,
      help: "Semitones that the second envelope adds to the pitch, at its peak.",
    },
    mod_to_cutoff: {
      initial: 0,
      values: OCTAVES,
      isUsed: isFiltered,
      help: "Octaves that the second envelope adds to the cutoff, at its peak.",
    },
    mod_to_fm: {
      initial: 0,
      values: { min: -100, max: 100, unit: "rad", step: 0.01 },
      isUsed: takesFm,
      help: "Radians that the second envelope adds to `fm_depth`, at its peak.",
    },
    mod_attack: {
      initial: 0,
      values: STAGE_TIME,
      isUsed: hasModEnvelope,
      help: "The second envelope's attack time.",
    },
    mod_decay: {
      initial: 0.2,
      values: STAGE_TIME,
      isUsed: hasModEnvelope,
      help: "The second envelope's decay time.",
    },
    mod_sustain: {
      initial: 0,
      values: LEVEL,
      isUsed: hasModEnvelope,
      help: "The second envelope's level while a note is held.",
    },
    mod_release: {
      initial: 0.2,
      values: STAGE_TIME,
      isUsed: hasModEnvelope,
      help: "The second envelope's release time.",
    },
  },
  LFO: {
    lfo_to_pitch: {
      initial: 0,
      values: SEMITONES,
      isUsed: isPitched,
      help: "Vibrato: semitones to each side.",
    },
    lfo_to_cutoff: {
      initial: 0,
      values: OCTAVES,
      isUsed: isFiltered,
      help: "Octaves that the cutoff swings to each side.",
    },
    lfo_to_amplitude: {
      initial: 0,
      values: LEVEL,
      help: "Tremolo: how far the level dips from full.",
    },
    lfo_to_pulse_width: {
      initial: 0,
      values: { min: 0, max: 0.49 },
      isUsed: isSquare,
      help: "How far the pulse width swings to each side.",
    },
    lfo_rate: {
      initial: 5,
      values: { min: 0.01, max: 50, unit: "Hz", step: 0.01, isLogarithmic: true },
      isUsed: hasLfo,
      help: "The LFO's frequency. It starts its cycle when a voice starts from silence.",
    },
    lfo_waveform: {
      initial: 0,
      values: WAVEFORMS,
      isUsed: hasLfo,
      help:
        "The LFO's shape. The noises pick a value each cycle: white steps to it, pink slides to " +
        "it, brown wanders, and the chip's steps to one end or the other.",
    },
  },
} satisfies Record<string, Record<string, Row>>;
