// How an instrument answers to the player's touch.

import { Curve, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { MEASURED_VELOCITY } from "../instrument";

/** The tilt of a spectrum, in decibels an octave. A note at MIDI velocity 64 is `softTilt` duller than the one that was measured. */
export function tilt(g: Graph, softTilt: number, slider = "brightness"): Input {
  const byVelocity = [0, -2 * softTilt, 0.25, -softTilt, MEASURED_VELOCITY, 0, 1, 0.625 * softTilt];
  return g.framed("Brighter with velocity", () =>
    g.add(g.line(slider, 0, -6, 6), g.curve(g.velocity(), byVelocity)),
  );
}

/** The note's velocity, between the `attack` and the release. */
export function noteLevel(g: Graph, releaseSeconds?: Input): Input {
  return g.framed("Level of the note", () => {
    const envelope = g.envelope(
      g.property("attack"),
      0,
      1,
      releaseSeconds ?? g.property("release"),
      Curve.Exponential,
    );
    return g.multiply(envelope, g.velocity());
  });
}

/** A level that swings round 1, by the share `depth`. */
export function tremolo(g: Graph, depth: Input, hertz: Input): Input {
  return g.framed("Tremolo", () => g.add(1, g.multiply(g.oscillator(Waveform.Sine, hertz), depth)));
}

/** A whole number of hertz is close enough for a curve over the keys, and is the same on every platform. */
export function keyHertz(key: number): number {
  return Math.round(440 * 2 ** ((key - 69) / 12));
}

/** The `frequency` of a preset: the C or G in the middle of its keys. */
export function usualHertz([lowest, highest]: readonly [number, number]): number {
  const notes = [65.41, 98, 130.81, 196, 261.63, 392, 523.25, 783.99, 1046.5];
  return notes[
    Math.min(Math.max(Math.round(((lowest + highest) / 2 - 37) / 6), 0), notes.length - 1)
  ];
}
