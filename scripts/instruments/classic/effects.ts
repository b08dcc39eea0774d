import { FilterMode, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { product, squared } from "../parts/arithmetic";
import { type Build, type Preset, preset } from "../preset";
import { heldLevel, whiteNoise } from "./parts";

/** Two square notes. The second is the longer one, and comes through a delay. */
function coin(g: Graph): Input {
  const [ring, interval, gap] = [
    g.line("ring", 0.4, 0.05, 3),
    g.line("interval", 1.335, 0.5, 3),
    g.line("gap", 0.07, 0, 0.3),
  ];
  const pitch = g.pitch();
  const high = g.multiply(
    g.oscillator(Waveform.Square, g.multiply(pitch, interval)),
    squared(g, g.envelope(0, ring, 0, ring)),
  );
  const second = g.delay(high, gap, 0);
  const first = g.multiply(g.oscillator(Waveform.Square, pitch), g.envelope(0, 0.1, 0, 0.03));
  return g.multiply(g.add(first, second), g.velocity());
}

interface Patter {
  readonly bed: readonly [line: string, level: number, hertz: number];
  /**
   * There are `hertz` chances of a grain each second, and about half of `share` of them have one.
   */
  readonly grains: readonly [line: string, share: number, hertz: number, level: number];
  readonly tone: readonly [hertz: number, resonance: number];
}

/** Random grains of noise over a steady bed, with other noise in each channel. */
function patter({ bed, grains, tone }: Patter): Build {
  return (g) => {
    const level = heldLevel(g);
    const [bedLevel, toneHertz] = [
      g.line(bed[0], bed[1], 0, 4),
      g.line("tone", tone[0], 500, 8000),
    ];
    const threshold = g.subtract(1, g.line(grains[0], grains[1], 0, 0.1));
    const side = (): Input => {
      const excess = g.subtract(g.hold(whiteNoise(g), grains[2]), threshold);
      const bursts = product(g, g.clamp(g.multiply(excess, 60), 0, 1), whiteNoise(g), grains[3]);
      const sharp = g.filter(FilterMode.Bandpass, bursts, toneHertz, tone[1]);
      const steady = g.filter(FilterMode.Bandpass, g.oscillator(Waveform.PinkNoise, 0), bed[2]);
      return g.multiply(g.tanh(g.add(sharp, g.multiply(steady, bedLevel))), level);
    };
    return [side(), side()];
  };
}

export const EFFECTS: Record<string, Preset> = {
  coin: preset("Game Sounds", coin, { duration: 0.05, frequency: 987.77, amplitude: 0.14 }),
  fire: preset(
    "Ambience",
    patter({ bed: ["roar", 3, 220], grains: ["crackle", 0.03, 500, 3], tone: [2600, 0.1] }),
    { duration: 3, amplitude: 0.369, attack: 0.4, release: 0.8 },
  ),
  rain: preset(
    "Ambience",
    patter({ bed: ["wash", 1.6, 3500], grains: ["drops", 0.05, 1500, 2], tone: [3000, 0.4] }),
    { duration: 3, amplitude: 0.483, attack: 0.4, release: 0.8 },
  ),
};
