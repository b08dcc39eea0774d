import { FilterMode } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { product, sum } from "../parts/arithmetic";
import { type Build, type Preset, preset } from "../preset";
import { decayByPitch, fall, MIDDLE_C, sine, steepFall, whiteNoise } from "./parts";

/** A mode's `decay` is a share of the fundamental's. */
type Mode = readonly [ratio: number, level: number, decay: number];

/** Decaying sines. A harder or a stronger stroke raises all but the first. `thump` is the level of a drum's noise. */
function bar(modes: readonly Mode[], thump = 0): Build {
  return (g) => {
    const [pitch, velocity, release] = [g.pitch(), g.velocity(), g.property("release")];
    const decay = decayByPitch(g, pitch);
    const force = g.multiply(velocity, g.line("hardness", 1, 0, 3));
    const parts = modes.map(([ratio, level, share], index) =>
      g.framed(`Mode ${index + 1}`, () => {
        const envelope = fall(g, product(g, decay, share), product(g, release, share));
        const strength = index === 0 ? level : product(g, force, level);
        return g.multiply(sine(g, product(g, pitch, ratio)), product(g, envelope, strength));
      }),
    );
    if (thump > 0) {
      const noise = g.filter(FilterMode.Lowpass, whiteNoise(g), 800);
      parts.push(g.multiply(noise, g.multiply(fall(g, 0.9), g.multiply(force, thump))));
    }
    return g.multiply(sum(g, ...parts), velocity);
  };
}

/** Jean-Claude Risset's bell. Two of its partials lie a few hertz above others, and beat with them. */
const BELL: readonly (readonly [...Mode, offsetHertz?: number])[] = [
  [0.56, 1, 1],
  [0.56, 0.67, 0.9, 1],
  [0.92, 1, 0.65],
  [0.92, 1.8, 0.55, 1.7],
  [1.19, 2.67, 0.325],
  [1.7, 1.67, 0.35],
  [2, 1.46, 0.25],
  [2.74, 1.33, 0.2],
  [3, 1.33, 0.15],
  [3.76, 1, 0.1],
  [4.07, 1.33, 0.075],
];

function bell(g: Graph): Input {
  const [ring, softness, pitch] = [
    g.line("ring", 5, 0.2, 15),
    g.line("softness", 0.005, 0, 0.5),
    g.pitch(),
  ];
  const partials = BELL.map(([ratio, level, share, offsetHertz], index) =>
    g.framed(`Partial ${index + 1}`, () => {
      const hz = g.multiply(pitch, ratio);
      const envelope = steepFall(g, product(g, ring, share), softness);
      return g.multiply(
        sine(g, offsetHertz ? g.add(hz, offsetHertz) : hz),
        g.multiply(envelope, level),
      );
    }),
  );
  return g.multiply(sum(g, ...partials), g.multiply(g.velocity(), 0.1));
}

export const MALLETS: Record<string, Preset> = {
  bell: preset("Mallets", bell, { duration: 0.01, frequency: 523.25, amplitude: 0.4 }),
  celesta: preset(
    "Mallets",
    bar([
      [1, 1, 1],
      [4, 0.4, 0.45],
      [10, 0.25, 0.2],
    ]),
    { duration: 1, frequency: 523.25, amplitude: 0.199, decay: 3.18, release: 1 },
  ),
  glockenspiel: preset(
    "Mallets",
    bar([
      [1, 0.7, 1],
      [2.76, 0.8, 1],
      [5.4, 1, 0.8],
      [8.93, 0.9, 0.6],
    ]),
    { duration: 1, frequency: 783.99, amplitude: 0.104, decay: 2.43, release: 2.5 },
  ),
  kalimba: preset(
    "Mallets",
    bar([
      [1, 1, 1],
      [5.9, 0.5, 0.35],
      [14.2, 0.25, 0.2],
    ]),
    { duration: 1, frequency: 392, amplitude: 0.274, decay: 0.75, release: 0.9 },
  ),
  marimba: preset(
    "Mallets",
    bar([
      [1, 1, 1],
      [4, 0.55, 0.3],
      [9.9, 0.2, 0.12],
    ]),
    { duration: 1, frequency: MIDDLE_C, amplitude: 0.25, decay: 1.02, release: 0.9 },
  ),
  music_box: preset(
    "Mallets",
    bar([
      [1, 1, 1],
      [6.27, 0.7, 0.4],
      [17.5, 0.3, 0.15],
    ]),
    { duration: 1, frequency: 523.25, amplitude: 0.176, decay: 2.37, release: 2 },
  ),
  steel_drum: preset(
    "Mallets",
    bar([
      [1, 1, 1],
      [2.004, 0.8, 0.7],
      [3, 0.7, 0.6],
      [4.02, 0.6, 0.5],
      [7.1, 0.25, 0.3],
    ]),
    { duration: 1, frequency: 329.63, amplitude: 0.172, decay: 1.2, release: 1 },
  ),
  timpani: preset(
    "Mallets",
    bar(
      [
        [1, 1, 1],
        [1.5, 0.6, 0.8],
        [1.98, 0.4, 0.6],
        [2.44, 0.25, 0.35],
        [0.62, 0.5, 0.12],
      ],
      2.2,
    ),
    { duration: 1, frequency: 98, amplitude: 0.201, decay: 2.06, release: 1.6 },
  ),
  tubular_bells: preset(
    "Mallets",
    bar([
      [1, 0.5, 1],
      [2, 1, 0.9],
      [2.98, 1, 0.8],
      [4.15, 1, 0.6],
      [5.43, 0.8, 0.45],
      [8.2, 0.5, 0.25],
    ]),
    { duration: 1, frequency: 349.23, amplitude: 0.0955, decay: 4.18, release: 3 },
  ),
  xylophone: preset(
    "Mallets",
    bar([
      [1, 1, 1],
      [3, 0.9, 0.6],
      [6.2, 0.8, 0.45],
      [9.8, 0.5, 0.3],
    ]),
    { duration: 1, frequency: 523.25, amplitude: 0.207, decay: 0.615, release: 0.7 },
  ),
};
