// Instruments that sound for as long as a bow, a breath or a bellows drives them.

import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import type { InstrumentModel, MeasuredTone, ToneMethod } from "../instrument";
import type { Outputs } from "../preset";
import { product } from "./arithmetic";
import { noteLevel, tilt, tremolo, usualHertz } from "./touch";

export interface Sustained {
  readonly keys: ToneMethod["keys"];
  /** The times at which spectra are measured. The default suits a quick attack. */
  readonly times?: readonly number[];
  /** See `ToneMethod.ratio`. */
  readonly ratio?: number;
  readonly softTilt?: number;
  readonly players?: number;
  /** How far each player's pitch wanders, in cents. */
  readonly drift?: number;
  readonly vibrato?: readonly [cents: number, hertz: number];
  readonly tremolo?: readonly [depth: number, hertz: number];
  /** Lips and vocal folds slide up to the note from this many semitones below it. */
  readonly scoop?: number;
  /** For a tone that was measured as a bare sine: how many decibels its next harmonics lie below that. */
  readonly faintHarmonics?: readonly number[];
  /** The name of the slider for its noise, and when that sounds. */
  readonly noise?: readonly [slider: string, when: "onset" | "steady"];
}

export const QUICK_ATTACK = [0.02, 0.07, 0.25, 1];
export const SLOW_ATTACK = [0.03, 0.12, 0.4, 1.2];
export const SWELL = [0.04, 0.2, 0.7, 1.8];

/** A player sets the note first, and lets the vibrato grow. A section is never in step, and has it from the start. */
function vibratoCents(g: Graph, { vibrato = [0, 0], players = 1 }: Sustained): Input {
  const cents = g.line("vibrato", vibrato[0], 0, 60);
  return players > 1 ? cents : g.multiply(cents, g.curve(g.time(), [0, 0.2, 0.1, 0.4, 0.4, 1]));
}

function withHarmonics(spectrum: string, decibels: readonly number[] | undefined): string {
  const [place, levels] = spectrum.split(": ");
  const first = Number.parseFloat(levels);
  return decibels
    ? `${place}: ${[0, ...decibels].map((below) => first + below).join(" ")}`
    : spectrum;
}

function build(g: Graph, options: Sustained, measured: MeasuredTone): Outputs {
  const { softTilt = 1.5, players = 1, drift = 3, vibrato = [0, 5.5], scoop, noise } = options;
  const pitch = product(g, g.pitch(), measured.ratio);
  const brightness = tilt(g, softTilt);
  const tone = g.harmonics(
    scoop
      ? g.transpose(pitch, g.curve(g.time(), [0, -scoop, 0.025, -0.25 * scoop, 0.07, 0]))
      : pitch,
    measured.spectra.map((spectrum) => withHarmonics(spectrum, options.faintHarmonics)).join("\n"),
    brightness,
    players,
    g.framed("Vibrato", () => vibratoCents(g, options)),
    vibrato[1],
    players > 1 ? g.line("spread", drift, 0, 30) : drift,
    measured.shimmer,
    measured.jitter,
  );
  const sides = players > 1 ? [tone, g.right_channel(tone)] : [tone];
  const air =
    noise &&
    measured.noise.length > 0 &&
    g.multiply(g.noise_bands(measured.noise.join("\n"), 1, brightness), g.line(noise[0], 1, 0, 3));
  const swing = options.tremolo
    ? tremolo(g, g.line("tremolo", options.tremolo[0], 0, 1), options.tremolo[1])
    : 1;
  const level = product(g, noteLevel(g), swing);
  const [left, right] = sides.map((side) => g.multiply(air ? g.add(side, air) : side, level));
  return right ? [left, right] : left;
}

export function sustained(options: Sustained): InstrumentModel<MeasuredTone> {
  const { keys, times = QUICK_ATTACK, ratio, noise } = options;
  return {
    method: { kind: "tone", keys, times, ratio, isSustained: true, noise: noise?.[1] ?? "none" },
    make: (measured) => ({
      build: (g) => build(g, options, measured),
      properties: {
        duration: Math.max(1, times[times.length - 1]),
        frequency: usualHertz(keys),
        attack: times[0],
        release: measured.releaseSeconds,
      },
    }),
  };
}
