// The sound properties. Inspector, defaults, checks, help and engine indices all come from here.

import { type Check, type Choices, choice, integer, number, type Slider } from "../checks";
import { FilterMode, Parameter, SOUND_PARAMETERS, Waveform } from "../engine/protocol";
import { CURVES, FILTER_MODES, WAVEFORMS } from "./enums";
import { STAGE_SECONDS } from "./limits";

interface Row {
  readonly initial: number;
  readonly values: Slider | Choices;
  readonly help: string;
  /** For a parameter that the engine reads itself. */
  readonly index?: Parameter;
  /** Whether it changes the sound, given the other values. The inspector hides it otherwise. */
  readonly isUsed?: (sound: Readonly<Record<string, number>>) => boolean;
}

const LEVEL: Slider = { min: 0, max: 1 };
const STAGE_TIME: Slider = { ...STAGE_SECONDS, unit: "s", isLogarithmic: true };
const SEMITONES: Slider = { min: -96, max: 96, unit: "st", step: 0.01 };
const OCTAVES: Slider = { min: -10, max: 10, unit: "oct", step: 0.01 };

type Test = NonNullable<Row["isUsed"]>;
const isNoise = (waveform = 0): boolean => waveform >= Waveform.WhiteNoise;
const isPitched: Test = (sound) => !isNoise(sound.waveform);
const isSquare: Test = (sound) => sound.waveform === Waveform.Square;
const isFiltered: Test = (sound) => sound.filter_mode !== FilterMode.Off;
const hasFm: Test = (sound) => isPitched(sound) && !!(sound.fm_depth || sound.mod_to_fm);
const hasModEnvelope: Test = (sound) =>
  (isPitched(sound) && !!(sound.mod_to_pitch || sound.mod_to_fm)) ||
  (isFiltered(sound) && !!sound.mod_to_cutoff);
const hasLfo: Test = (sound) =>
  !!sound.lfo_to_amplitude ||
  (isPitched(sound) && !!sound.lfo_to_pitch) ||
  (isFiltered(sound) && !!sound.lfo_to_cutoff) ||
  (isSquare(sound) && !!sound.lfo_to_pulse_width);

/** By inspector group. The first has no heading. */
const GROUPS = {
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
    noise_seed: {
      initial: 0,
      values: { min: -(2 ** 31), max: 2 ** 32 - 1, step: 1 },
      index: Parameter.NoiseSeed,
      isUsed: (sound) => isNoise(sound.waveform) || (hasLfo(sound) && isNoise(sound.lfo_waveform)),
      help: "The same seed gives the same samples. Each note after setting it has noise of its own.",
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
  FM: {
    fm_depth: {
      initial: 0,
      values: { min: 0, max: 100, unit: "rad", step: 0.01, isLogarithmic: true },
      isUsed: isPitched,
      help: "The modulation index: how far a sine pushes the oscillator's phase.",
    },
    fm_multiple: {
      initial: 1,
      values: { min: 0, max: 32 },
      isUsed: hasFm,
      help: "The modulator's frequency over the carrier's. Whole numbers sound harmonic.",
    },
  },
  Filter: {
    filter_mode: { initial: 0, values: FILTER_MODES, help: "The kind of two-pole filter." },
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
      isUsed: isPitched,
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
        "it and brown wanders.",
    },
  },
} satisfies Record<string, Record<string, Row>>;

type Groups = typeof GROUPS;
export type ParameterName = { [G in keyof Groups]: keyof Groups[G] }[keyof Groups];
export type Sound = Record<ParameterName, number>;

export interface SoundParameter extends Omit<Row, "index"> {
  readonly name: ParameterName;
  readonly group: string;
  readonly index: number;
  readonly check: Check<number>;
  /** False for whole numbers and enums, which cannot be ramped. */
  readonly isContinuous: boolean;
  /** Times are not: a note that follows at once must get the new one. */
  readonly isSmoothed: boolean;
  /** Whether it acts on the stock voice alone, and not on a graph. */
  readonly isStockOnly: boolean;
}

export function isChoices(values: Slider | Choices): values is Choices {
  return "prefix" in values;
}

function listParameters(): SoundParameter[] {
  let nextIndex: number = Parameter.FirstFree;
  const list = Object.entries(GROUPS).flatMap(([group, rows]) =>
    Object.entries<Row>(rows).map(([name, row]): SoundParameter => {
      const { values } = row;
      const isContinuous = !isChoices(values) && values.step !== 1;
      const numeric = isContinuous ? number : integer;
      return {
        ...row,
        name: name as ParameterName,
        group,
        index: row.index ?? nextIndex++,
        check: isChoices(values) ? choice(values) : numeric(values),
        isContinuous,
        isSmoothed: isContinuous && values.unit !== "s",
        isStockOnly: row.index === undefined,
      };
    }),
  );
  if (nextIndex > SOUND_PARAMETERS) throw new Error("Raise SOUND_PARAMETERS in protocol.ts.");
  return list;
}

export const PARAMETERS: readonly SoundParameter[] = listParameters();

function byName<T>(pick: (parameter: SoundParameter) => T): Record<ParameterName, T> {
  const entries = PARAMETERS.map((parameter) => [parameter.name, pick(parameter)]);
  return Object.fromEntries(entries) as Record<ParameterName, T>;
}

export const PARAMETER_NAMED = byName((parameter) => parameter);
export const DEFAULT_SOUND: Readonly<Sound> = byName((parameter) => parameter.initial);

export function isParameterName(name: string): name is ParameterName {
  return Object.hasOwn(PARAMETER_NAMED, name);
}
