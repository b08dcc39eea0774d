import { FilterMode, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { product } from "../parts/arithmetic";
import { type Build, type Preset, preset } from "../preset";
import { decayByPitch, fall, MIDDLE_C, sine } from "./parts";

/** Two detuned strings through a low-pass that closes as they fall: quickly at first, and then slowly. */
function piano(hammerPosition: number, beatingSemitones: number): Build {
  return (g) => {
    const [pitch, velocity, release] = [g.pitch(), g.velocity(), g.property("release")];
    const decay = decayByPitch(g, pitch);
    const first = g.oscillator(
      Waveform.Square,
      pitch,
      0,
      g.line("hammer_position", hammerPosition, 0.05, 0.5),
    );
    const second = g.oscillator(
      Waveform.Sawtooth,
      g.transpose(pitch, g.line("beating", beatingSemitones, 0, 0.3)),
      0.3,
    );
    const strings = g.add(first, g.multiply(second, 0.6));
    const promptSound = fall(g, g.multiply(decay, 0.2), release);
    const aftersound = fall(g, g.multiply(decay, 1.6), release);
    const level = g.mix(aftersound, promptSound, 0.55);
    const opening = product(g, g.property("filter_cutoff"), g.add(velocity, 0.3), level);
    const tone = g.filter(FilterMode.Lowpass, strings, g.add(g.multiply(pitch, 1.3), opening));
    return g.multiply(tone, g.multiply(level, velocity));
  };
}

/** FM, with one modulator at the pitch for the bark and one far above it for the tine. */
function electricPiano(g: Graph): Input {
  const [pitch, velocity] = [g.pitch(), g.velocity()];
  const level = fall(g, decayByPitch(g, pitch), g.property("release"));
  const bark = g.multiply(sine(g, pitch), product(g, level, velocity, g.line("bark", 0.25, 0, 1)));
  const tine = g.multiply(
    sine(g, g.multiply(pitch, 14)),
    product(g, fall(g, 0.7, 0.2), velocity, g.line("tine", 0.045, 0, 0.3)),
  );
  return g.multiply(sine(g, pitch, g.add(bark, tine)), g.multiply(level, velocity));
}

export const KEYS: Record<string, Preset> = {
  electric_piano: preset("Keys", electricPiano, {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.269,
    decay: 12,
    release: 0.2,
  }),
  piano: preset("Keys", piano(0.22, 0.02), {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.156,
    decay: 5.54,
    release: 0.25,
    filter_cutoff: 4180,
  }),
  piano_bright: preset("Keys", piano(0.14, 0.025), {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.175,
    decay: 5.16,
    release: 0.25,
    filter_cutoff: 5630,
  }),
  piano_honky_tonk: preset("Keys", piano(0.2, 0.14), {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.182,
    decay: 5.43,
    release: 0.25,
    filter_cutoff: 4840,
  }),
};
