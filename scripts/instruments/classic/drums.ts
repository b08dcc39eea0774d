import { Curve, FilterMode, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { squared, sum } from "../parts/arithmetic";
import { type Build, type Preset, preset } from "../preset";
import { fall, sine, steepFall, whiteNoise } from "./parts";

interface Drum {
  /** The pitch falls from this many semitones above the note, in this time. */
  readonly bend: readonly [semitones: number, seconds: number];
  readonly overtone?: readonly [ratio: number, level: number];
  readonly noise: readonly [level: number, hertz: number, seconds: number];
  /** Whether the noise is the peaked white noise of a stick on the rim. Otherwise it is pink. */
  readonly isRim?: boolean;
  /** The gain before a soft clipper. */
  readonly drive?: number;
}

/** A sine that falls in pitch, one overtone, and a burst of noise. */
function drum({ bend, overtone, noise, isRim, drive }: Drum): Build {
  return (g) => {
    const decay = g.property("decay");
    const hz = g.transpose(g.pitch(), g.multiply(fall(g, bend[1]), g.line("bend", bend[0], 0, 48)));
    const parts = [g.multiply(sine(g, hz), fall(g, decay))];
    if (overtone) {
      const level = g.multiply(fall(g, g.multiply(decay, 0.5)), overtone[1]);
      parts.push(g.multiply(sine(g, g.multiply(hz, overtone[0])), level));
    }
    const source = g.oscillator(isRim ? Waveform.WhiteNoise : Waveform.PinkNoise, 0);
    const band = g.filter(
      FilterMode.Bandpass,
      source,
      g.line("noise_tone", noise[1], 200, 12000),
      isRim ? 0.2 : 0,
    );
    const burst = fall(g, g.line("noise_decay", noise[2], 0.005, 1));
    const all = sum(
      g,
      ...parts,
      g.multiply(band, g.multiply(burst, g.line("noise", noise[0], 0, 12))),
    );
    return g.multiply(drive ? g.tanh(g.multiply(all, drive)) : all, g.velocity());
  };
}

function clap(g: Graph): Input {
  const noise = g.filter(FilterMode.Bandpass, whiteNoise(g), g.line("tone", 1300, 500, 4000), 0.18);
  const ramps = g.subtract(1, g.phasor(g.line("slap_rate", 95, 40, 200)));
  const slaps = g.multiply(squared(g, g.multiply(ramps, g.envelope(0, 0, 1, 0))), 5);
  const decay = g.property("decay");
  const room = g.multiply(g.envelope(0.028, decay, 0, decay, Curve.Exponential), 4);
  return g.multiply(g.tanh(g.multiply(noise, g.add(slaps, room))), g.velocity());
}

function snare(g: Graph): Input {
  const [ring, rattle, tone] = [
    g.line("ring", 0.18, 0.02, 1),
    g.line("rattle", 0.35, 0.02, 1.5),
    g.line("tone", 1500, 200, 10000),
  ];
  const hz = g.multiply(g.pitch(), g.add(1, g.multiply(steepFall(g, 0.05), 0.6)));
  const head = g.multiply(g.oscillator(Waveform.Triangle, hz), steepFall(g, ring));
  const wires = g.multiply(
    g.filter(FilterMode.Highpass, whiteNoise(g), tone, 0.1),
    steepFall(g, rattle),
  );
  return g.multiply(g.tanh(g.multiply(g.add(head, wires), 1.2)), g.velocity());
}

export const DRUMS: Record<string, Preset> = {
  bongo: preset("Drums", drum({ bend: [3, 0.03], overtone: [1.7, 0.3], noise: [2, 2800, 0.035] }), {
    duration: 0.01,
    frequency: 420,
    amplitude: 0.477,
    decay: 0.2,
  }),
  clap: preset("Drums", clap, { duration: 0.03, amplitude: 0.298, decay: 0.3 }),
  conga: preset(
    "Drums",
    drum({ bend: [2, 0.05], overtone: [1.55, 0.3], noise: [2.5, 1800, 0.06] }),
    { duration: 0.01, frequency: 240, amplitude: 0.326, decay: 0.5 },
  ),
  kick_acoustic: preset(
    "Drums",
    drum({ bend: [18, 0.08], overtone: [3.7, 0.5], noise: [4.5, 1300, 0.07], drive: 1.3 }),
    { duration: 0.01, frequency: 58, amplitude: 0.436, decay: 0.3 },
  ),
  kick_punchy: preset("Drums", drum({ bend: [30, 0.09], noise: [4, 2000, 0.05], drive: 1.8 }), {
    duration: 0.01,
    frequency: 54,
    amplitude: 0.325,
    decay: 0.42,
  }),
  side_stick: preset(
    "Drums",
    drum({ bend: [4, 0.01], overtone: [3.5, 0.9], noise: [3, 2500, 0.2], isRim: true, drive: 2.2 }),
    { duration: 0.01, frequency: 480, amplitude: 0.251, decay: 0.16 },
  ),
  snare: preset("Drums", snare, { duration: 0.01, frequency: 185, amplitude: 0.24 }),
  snare_acoustic: preset(
    "Drums",
    drum({ bend: [5, 0.05], overtone: [1.74, 0.6], noise: [5.5, 2200, 0.36], drive: 1.2 }),
    { duration: 0.01, frequency: 190, amplitude: 0.278, decay: 0.25 },
  ),
  snare_tight: preset(
    "Drums",
    drum({ bend: [9, 0.04], overtone: [1.6, 0.5], noise: [6, 2800, 0.27], drive: 1.5 }),
    { duration: 0.01, frequency: 230, amplitude: 0.26, decay: 0.18 },
  ),
  timbale: preset(
    "Drums",
    drum({ bend: [1, 0.12], overtone: [2.65, 0.9], noise: [3, 3500, 0.4], drive: 1.5 }),
    { duration: 0.01, frequency: 330, amplitude: 0.213, decay: 0.9 },
  ),
  tom: preset("Drums", drum({ bend: [6, 0.3], overtone: [1.6, 0.35], noise: [2.4, 1800, 0.2] }), {
    duration: 0.01,
    frequency: 120,
    amplitude: 0.253,
    decay: 1.2,
  }),
};
