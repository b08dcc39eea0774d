import { Curve, FilterMode, Waveform } from "../../engine/protocol";
import { type Build, type Preset, preset } from "../preset";
import { decayByPitch, MIDDLE_C } from "./parts";

/** A Karplus-Strong string. A cycle and a half of a pulse plucks it, and a low-pass is its body. */
function pluckedString(position: number, damping: number, resonance = 0): Build {
  return (g) => {
    const [pitch, velocity] = [g.pitch(), g.velocity()];
    const pulse = g.oscillator(
      Waveform.Square,
      pitch,
      0,
      g.line("pluck_position", position, 0.05, 0.5),
    );
    const burstSeconds = g.add(g.multiply(g.divide(1, pitch), 1.5), 0.002);
    // The burst holds more cycles of a high note, which would make that louder.
    const burst = g.divide(
      g.envelope(0, burstSeconds, 0, 0),
      g.add(g.multiply(pitch, 0.002), 0.75),
    );
    const string = g.string(
      g.multiply(pulse, burst),
      pitch,
      decayByPitch(g, pitch),
      g.line("damping", damping, 0, 1),
    );
    const cutoff = g.multiply(
      g.add(g.property("filter_cutoff"), g.multiply(pitch, 1.5)),
      g.add(g.multiply(velocity, 0.6), 0.4),
    );
    const body = g.filter(FilterMode.Lowpass, string, cutoff, resonance);
    const damper = g.envelope(0, 0, 1, g.property("release"), Curve.Exponential);
    return g.multiply(body, g.multiply(damper, velocity));
  };
}

export const PLUCKED: Record<string, Preset> = {
  banjo: preset("Plucked", pluckedString(0.08, 0.3, 0.2), {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.312,
    decay: 2.51,
    release: 0.3,
    filter_cutoff: 6370,
  }),
  guitar_clean: preset("Plucked", pluckedString(0.1, 0.25, 0.15), {
    duration: 1,
    frequency: 196,
    amplitude: 0.28,
    decay: 10,
    release: 0.1,
    filter_cutoff: 4790,
  }),
  guitar_nylon: preset("Plucked", pluckedString(0.13, 0.36), {
    duration: 1,
    frequency: 196,
    amplitude: 0.269,
    decay: 6.18,
    release: 0.15,
    filter_cutoff: 3120,
  }),
  guitar_steel: preset("Plucked", pluckedString(0.1, 0.18), {
    duration: 1,
    frequency: 196,
    amplitude: 0.293,
    decay: 4.63,
    release: 0.15,
    filter_cutoff: 9060,
  }),
  harp: preset("Plucked", pluckedString(0.42, 0.6), {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.177,
    decay: 3.39,
    release: 1.6,
    filter_cutoff: 412,
  }),
  harpsichord: preset("Keys", pluckedString(0.05, 0.06), {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.342,
    decay: 3.96,
    release: 0.15,
    filter_cutoff: 12000,
  }),
  koto: preset("Plucked", pluckedString(0.07, 0.24), {
    duration: 1,
    frequency: MIDDLE_C,
    amplitude: 0.339,
    decay: 2.36,
    release: 0.8,
    filter_cutoff: 6600,
  }),
};
