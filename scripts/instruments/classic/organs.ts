import { Curve, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { type Outputs, type Preset, preset } from "../preset";
import { fall, heldLevel, MIDDLE_C, sine } from "./parts";

/** One cycle of each registration. */
const CHURCH = [
  0.16, 0.348, 0.825, 0.848, 0.512, 0.093, 0.028, 0.539, 0.563, 0.339, 0.473, 0.288, -0.011, -0.205,
  -0.264, 0.063, 0.154, 0.216, 0.596, 0.537, 0.06, -0.567, -0.845, -0.523, -0.673, -1, -0.765,
  -0.598, -0.462, -0.368, -0.349, -0.01,
];
const DRAWBAR = [
  0.286, 0.382, 0.465, 0.496, 0.452, 0.41, 0.447, 0.513, 0.501, 0.404, 0.282, 0.153, 0.009, -0.093,
  -0.085, 0.016, 0.149, 0.282, 0.377, 0.332, 0.097, -0.233, -0.521, -0.738, -0.911, -1, -0.94,
  -0.759, -0.54, -0.31, -0.068, 0.145,
];
const PERCUSSIVE = [
  0.23, 0.412, 0.618, 0.66, 0.451, 0.252, 0.336, 0.577, 0.664, 0.558, 0.422, 0.285, 0.074, -0.13,
  -0.178, -0.081, 0.078, 0.301, 0.52, 0.478, 0.057, -0.461, -0.739, -0.812, -0.903, -1, -0.935,
  -0.728, -0.536, -0.372, -0.159, 0.062,
];
const ROCK = [
  0.08, 0.218, 0.604, 0.744, 0.291, -0.205, -0.067, 0.458, 0.684, 0.546, 0.407, 0.25, -0.121,
  -0.456, -0.391, -0.096, 0.1, 0.304, 0.637, 0.695, 0.177, -0.436, -0.577, -0.49, -0.694, -1,
  -0.891, -0.467, -0.207, -0.146, -0.032, 0.081,
];

/** A rotating speaker: the level swings between the channels. */
function rotary(g: Graph, tone: Input, depth: number): Outputs {
  const x = g.multiply(tone, heldLevel(g));
  const swing = g.multiply(
    x,
    g.multiply(sine(g, g.property("lfo_rate")), g.line("rotary", depth, 0, 1)),
  );
  return [g.add(x, swing), g.subtract(x, swing)];
}

function drawbars(g: Graph, pitch: Input, cycle: number[]): Input {
  return g.add(
    g.wavetable(cycle, pitch),
    g.multiply(sine(g, g.multiply(pitch, 0.5)), g.line("sub_octave", 0.3, 0, 1)),
  );
}

/** Each channel has one more rank of pipes, a little out of tune. */
function church(g: Graph): Outputs {
  const [pitch, level] = [g.pitch(), heldLevel(g, Curve.Exponential)];
  const [principal, mixture] = [g.wavetable(CHURCH, pitch), g.line("mixture", 0.35, 0, 1)];
  const withRank = (ratio: number): Input => {
    const rank = g.oscillator(Waveform.Triangle, g.multiply(pitch, ratio));
    return g.multiply(g.add(principal, g.multiply(rank, mixture)), level);
  };
  return [withRank(2.003), withRank(3.994)];
}

function drawbar(g: Graph): Outputs {
  return rotary(g, drawbars(g, g.pitch(), DRAWBAR), 0.2);
}

function percussive(g: Graph): Outputs {
  const pitch = g.pitch();
  const held = drawbars(g, pitch, PERCUSSIVE);
  const third = g.multiply(
    sine(g, g.multiply(pitch, 3)),
    g.multiply(fall(g, 0.9, 0.1), g.line("percussion", 0.9, 0, 2)),
  );
  return rotary(g, g.add(held, third), 0.2);
}

function rock(g: Graph): Outputs {
  const driven = g.multiply(g.wavetable(ROCK, g.pitch()), g.line("overdrive", 1.8, 0.5, 5));
  return rotary(g, g.tanh(driven), 0.3);
}

export const ORGANS: Record<string, Preset> = {
  organ_church: preset("Organs", church, {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.221,
    attack: 0.3,
  }),
  organ_drawbar: preset("Organs", drawbar, {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.253,
    attack: 0.005,
    release: 0.04,
    lfo_rate: 6.2,
  }),
  organ_percussive: preset("Organs", percussive, {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.219,
    attack: 0.005,
    release: 0.04,
    lfo_rate: 6.2,
  }),
  organ_rock: preset("Organs", rock, {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.195,
    attack: 0.005,
    release: 0.04,
    lfo_rate: 6.8,
  }),
};
