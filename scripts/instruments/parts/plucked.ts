// Strings that are plucked or struck, and then left to ring.

import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import type { InstrumentModel, MeasuredTone, ToneMethod } from "../instrument";
import type { Outputs } from "../preset";
import { product } from "./arithmetic";
import { keyHertz, noteLevel, tilt, usualHertz } from "./touch";

export interface Plucked {
  readonly keys: ToneMethod["keys"];
  /** The times at which spectra are measured. The default suits a string that rings for seconds. */
  readonly times?: readonly number[];
  readonly softTilt?: number;
  /**
   * The detuning in cents between a key's strings, or between the two planes in which one string
   * swings. Giving it also makes the partials inharmonic.
   */
  readonly beating?: number;
  /** The name of the slider for the noise of what sets the string going. */
  readonly noise?: string;
  /**
   * This replaces the measured release, where the recording is left to ring but a player would damp
   * the string.
   */
  readonly releaseSeconds?: number;
  /** A piano has its bass at the left, and no dampers on its highest strings. */
  readonly isPiano?: boolean;
}

export const LONG_RING = [0.02, 0.15, 0.6, 2];
export const SHORT_RING = [0.015, 0.08, 0.25, 0.7];

/** How many times longer the release is than in the middle. Heavy strings take longer to stop. */
const DAMPERS = [keyHertz(21), 1.8, keyHertz(48), 1, keyHertz(88), 1, keyHertz(90), 5];
/** A felt or a finger stops the highs first. Over the release, they lose this much more for each kilohertz. */
const DAMPING_DECIBELS = 30;
/** The pan of a piano's keys, from -1 at the left to 1 at the right. */
const KEY_PLACES = [
  keyHertz(28),
  -0.45,
  keyHertz(48),
  -0.2,
  keyHertz(62),
  0,
  keyHertz(76),
  0.2,
  keyHertz(96),
  0.45,
];

function build(
  g: Graph,
  { softTilt = 2, beating, noise, isPiano }: Plucked,
  measured: MeasuredTone,
): Outputs {
  const pitch = g.pitch();
  const release = isPiano
    ? g.multiply(g.property("release"), g.curve(pitch, DAMPERS))
    : g.property("release");
  const strings = g.overtones(
    product(g, pitch, measured.ratio),
    measured.spectra.join("\n"),
    tilt(g, softTilt),
    g.line("ring", 1, 0.1, 3),
    measured.stiffness ? g.curve(pitch, measured.stiffness) : 0,
    beating ? g.line("beating", beating, 0, 20) : 0,
    beating ? g.divide(DAMPING_DECIBELS, release) : 0,
  );
  const sound: Input =
    noise && measured.noise.length > 0
      ? g.add(strings, g.multiply(g.noise_bands(measured.noise.join("\n")), g.line(noise, 1, 0, 3)))
      : strings;
  const level = noteLevel(g, release);
  if (!isPiano) return g.multiply(sound, level);
  const side = g.multiply(level, g.curve(pitch, KEY_PLACES));
  return [g.multiply(sound, g.subtract(level, side)), g.multiply(sound, g.add(level, side))];
}

export function plucked(options: Plucked): InstrumentModel<MeasuredTone> {
  const { keys, times = LONG_RING, beating, noise } = options;
  return {
    method: {
      kind: "tone",
      keys,
      times,
      isSustained: false,
      isStiff: beating !== undefined,
      noise: noise ? "onset" : "none",
    },
    make: (measured) => ({
      build: (g) => build(g, options, measured),
      properties: {
        duration: 1,
        frequency: usualHertz(keys),
        attack: 0,
        release: options.releaseSeconds ?? measured.releaseSeconds,
      },
    }),
  };
}
