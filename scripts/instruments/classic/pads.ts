import { FilterMode, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { type Outputs, type Preset, preset } from "../preset";
import { heldLevel, MIDDLE_C } from "./parts";

/** Two detuned sawtooths, each through the first formant, and together through the second. */
function choir(g: Graph): Outputs {
  const [pitch, level, spread] = [g.pitch(), heldLevel(g), g.line("spread", 0.07, 0, 0.3)];
  const firstFormant = g.clamp(
    g.line("first_formant", 760, 250, 1000),
    g.multiply(pitch, 1.4),
    8000,
  );
  const secondFormant = g.line("second_formant", 2700, 700, 3200);
  const sharp = g.oscillator(Waveform.Sawtooth, g.transpose(pitch, spread));
  const flat = g.oscillator(Waveform.Sawtooth, g.transpose(pitch, g.multiply(spread, -1)), 0.3);
  const ring = g.multiply(
    g.filter(FilterMode.Bandpass, g.add(sharp, flat), secondFormant, 0.55),
    0.35,
  );
  const singer = (x: Input): Input =>
    g.multiply(g.add(g.filter(FilterMode.Lowpass, x, firstFormant, 0.3), ring), level);
  return [singer(sharp), singer(flat)];
}

/** A sawtooth in the middle, and a detuned one on each side. */
function strings(g: Graph): Outputs {
  const envelope = g.envelope(g.line("swell", 0.35, 0, 5), 0.3, 0.8, g.line("fade", 0.9, 0, 8));
  const [pitch, level] = [g.pitch(), g.multiply(envelope, g.multiply(g.velocity(), 0.5))];
  const [middle, cutoff] = [g.oscillator(Waveform.Sawtooth, pitch), g.line("cutoff", 3200)];
  const side = (ratio: number): Input => {
    const both = g.add(middle, g.oscillator(Waveform.Sawtooth, g.multiply(pitch, ratio)));
    return g.multiply(g.filter(FilterMode.Lowpass, both, cutoff), level);
  };
  return [side(0.9955), side(1.005)];
}

export const PADS: Record<string, Preset> = {
  choir: preset("Pads", choir, {
    duration: 1.4,
    frequency: MIDDLE_C,
    amplitude: 0.204,
    attack: 0.15,
    release: 0.35,
  }),
  pad_strings: preset("Pads", strings, { duration: 1.5, frequency: MIDDLE_C, amplitude: 0.32 }),
};
