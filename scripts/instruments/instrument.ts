// An instrument of the natural bank is a graph, and numbers that were measured from a recording of the real one.

import type { Preset } from "./preset";

/** How `npm run measure` takes an instrument's numbers. */
export type Method = ToneMethod | ModeMethod;

/** For a sound whose partials are harmonics, or nearly so. */
export interface ToneMethod {
  readonly kind: "tone";
  /** The lowest and the highest key to measure. Keys beyond them have the spectra of those. */
  readonly keys: readonly [lowest: number, highest: number];
  /** The seconds into a note at which its spectra are taken. */
  readonly times: readonly number[];
  /** Whether the note goes on for as long as it is held. */
  readonly isSustained: boolean;
  /**
   * See `MeasuredTone.ratio`. Without it, the measurement finds out whether there is a sub-octave.
   */
  readonly ratio?: number;
  /** Whether its partials are stretched, as a piano's are. */
  readonly isStiff?: boolean;
  /** What there is between the partials: noise as the note starts, noise throughout, or none of its own. */
  readonly noise: "onset" | "steady" | "none";
}

/** For a bar, a bell, a drum or a cymbal. */
export interface ModeMethod {
  readonly kind: "modes";
  /** The key to measure, for an instrument that has a pitch. */
  readonly key?: number;
  readonly mostModes: number;
  /** The most semitones by which the pitch may fall as a drum's head relaxes. */
  readonly mostBend?: number;
  /** Whether it has too many modes to count, so that the noise has to stand for the rest. */
  readonly isDense?: boolean;
}

export interface MeasuredTone {
  /** The harmonics are those of the note times this. An organ's lowest stop lies an octave below the note. */
  readonly ratio: number;
  readonly spectra: readonly string[];
  /** The noise's spectra, or an empty list if there is no noise. */
  readonly noise: readonly string[];
  readonly shimmer: number;
  readonly jitter: number;
  /** Frequencies in hertz alternate with the inharmonicity at each. */
  readonly stiffness?: readonly number[];
  readonly releaseSeconds: number;
}

export interface MeasuredModes {
  /** The frequency of a mode whose ratio is 1. */
  readonly hertz: number;
  readonly ratios: readonly number[];
  readonly levels: readonly number[];
  readonly decays: readonly number[];
  readonly noise: readonly string[];
  /** The pitch starts this many semitones high, and falls with this time constant. */
  readonly bend?: readonly [semitones: number, seconds: number];
  /** The time after which it is too faint to matter. */
  readonly seconds: number;
  readonly releaseSeconds: number;
}

export type Measured = MeasuredTone | MeasuredModes;

/**
 * An instrument without a `method` has no measured numbers, and is modelled from its physics alone.
 */
export interface InstrumentModel<Numbers = never> {
  readonly method?: Method;
  readonly make: (measured: Numbers) => Omit<Preset, "category">;
}

export function unmeasured(
  build: Preset["build"],
  properties: Preset["properties"],
): InstrumentModel {
  return { make: () => ({ build, properties }) };
}

/** The instruments under one heading of the editor's list, by preset name. */
export interface Family {
  readonly category: string;
  readonly instruments: Readonly<Record<string, InstrumentModel>>;
}

/**
 * The measurements are taken at this MIDI velocity. `MEASURED_VELOCITY` is its gain, the square of
 * 100/127.
 */
export const MEASURED_MIDI_VELOCITY = 100;
export const MEASURED_VELOCITY = 0.62;
