import { FilterMode, Waveform } from "../engine/protocol";
import { Graph } from "../graph/graph";

/** What a new graph in the editor is: a filtered sawtooth with an envelope. */
export function starterVoice(): Graph {
  const g = new Graph();
  const tone = g.filter(FilterMode.Lowpass, g.oscillator(Waveform.Sawtooth, g.pitch()), 2000, 0.2);
  g.output(g.multiply(tone, g.multiply(g.envelope(0.005, 0.3, 0.5, 0.3), g.velocity())));
  return g;
}
