import { Curve, FilterMode, Waveform } from "../../engine/protocol";
import { type Build, type Preset, preset } from "../preset";
import { fall, sine, whiteNoise } from "./parts";

interface Cymbal {
  /** The depth of the FM, in cycles. */
  readonly clang: number;
  readonly hiss: number;
  readonly resonance?: number;
  readonly stick?: number;
  readonly attackSeconds?: number;
}

/** Inharmonic FM and noise, through a band-pass. */
function cymbal({ clang, hiss, resonance = 0, stick, attackSeconds = 0 }: Cymbal): Build {
  return (g) => {
    const [pitch, decay] = [g.pitch(), g.property("decay")];
    const modulator = g.add(
      g.oscillator(Waveform.Square, g.multiply(pitch, 1.47)),
      sine(g, g.multiply(pitch, 4.13)),
    );
    const metal = sine(g, g.multiply(pitch, 9.3), g.multiply(modulator, clang));
    const both = g.mix(metal, g.multiply(whiteNoise(g), 1.5), g.line("hiss", hiss, 0, 1));
    const wash = g.envelope(attackSeconds, decay, 0, decay, Curve.Exponential);
    const level = stick
      ? g.add(wash, g.multiply(fall(g, 0.2), g.line("stick", stick, 0, 4)))
      : wash;
    const band = g.filter(FilterMode.Bandpass, both, g.property("filter_cutoff"), resonance);
    return g.multiply(band, g.multiply(level, g.velocity()));
  };
}

export const CYMBALS: Record<string, Preset> = {
  china: preset("Drums", cymbal({ clang: 1.1, hiss: 0.35 }), {
    duration: 0.01,
    frequency: 290,
    amplitude: 0.298,
    decay: 2.2,
    filter_cutoff: 3200,
  }),
  crash: preset("Drums", cymbal({ clang: 0.7, hiss: 0.6, stick: 0.5 }), {
    duration: 0.01,
    frequency: 410,
    amplitude: 0.25,
    decay: 4.5,
    filter_cutoff: 4000,
  }),
  hat_closed: preset("Drums", cymbal({ clang: 0.7, hiss: 0.5, resonance: 0.15 }), {
    duration: 0.01,
    frequency: 620,
    amplitude: 0.604,
    decay: 0.314,
    filter_cutoff: 9000,
  }),
  hat_open: preset("Drums", cymbal({ clang: 0.7, hiss: 0.45, resonance: 0.1 }), {
    duration: 0.01,
    frequency: 620,
    amplitude: 0.329,
    decay: 2.4,
    filter_cutoff: 7500,
  }),
  hat_pedal: preset(
    "Drums",
    cymbal({ clang: 0.7, hiss: 0.5, resonance: 0.12, attackSeconds: 0.012 }),
    { duration: 0.012, frequency: 580, amplitude: 0.56, decay: 0.225, filter_cutoff: 8500 },
  ),
  ride: preset("Drums", cymbal({ clang: 0.45, hiss: 0.25, resonance: 0.1, stick: 1.8 }), {
    duration: 0.01,
    frequency: 520,
    amplitude: 0.173,
    decay: 2.6,
    filter_cutoff: 6500,
  }),
};
