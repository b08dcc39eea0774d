// What the classic presets have in common. Their sound is released, and must not change.

import { Curve, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { squared } from "../parts/arithmetic";

export const MIDDLE_C = 261.63;

export function sine(g: Graph, hz: Input, phase: Input = 0): Input {
  return g.oscillator(Waveform.Sine, hz, phase);
}

export function whiteNoise(g: Graph): Input {
  return g.oscillator(Waveform.WhiteNoise, 0);
}

/** An exponential fall from 1. */
export function fall(g: Graph, seconds: Input, releaseSeconds = seconds): Input {
  return g.envelope(0, seconds, 0, releaseSeconds, Curve.Exponential);
}

/** A straight fall to the fourth power, which is close to an exponential one. */
export function steepFall(g: Graph, seconds: Input, attackSeconds: Input = 0): Input {
  return squared(g, squared(g, g.envelope(attackSeconds, seconds, 0, seconds)));
}

/** The `decay` property holds at middle C. Higher notes die sooner. */
export function decayByPitch(g: Graph, pitch: Input): Input {
  return g.multiply(g.property("decay"), g.divide(700, g.add(pitch, 438)));
}

/** The level of a note that is held: its velocity, between the `attack` and the `release`. */
export function heldLevel(g: Graph, curve = Curve.Linear): Input {
  const envelope = g.envelope(g.property("attack"), 0, 1, g.property("release"), curve);
  return g.multiply(envelope, g.velocity());
}
