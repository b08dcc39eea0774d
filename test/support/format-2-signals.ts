// A note of each signal of graph format 2, with every input away from its default.

import { OfflineSynth } from "../../scripts/control/offline";
import { graphOf } from "./sound";
import { bankOf, timecents } from "./soundfont";

const SPECTRA =
  "48 0: 6 10 14 18 24 30 36\n48 0.3: 12 20 30 42 50\n72 0: 8 16 24\n72 0.3: 14 30 44";
const MODES = [
  [1, 2.76, 5.4],
  [0.5, 0.3, 0.2],
  [0.9, 0.4, 0.2],
];
const saw = (g) => g.multiply(g.oscillator(2, g.pitch()), g.envelope(0.01, 0.1, 0.5, 0.1));
const sweep = (g, from, to) => g.mix(from, to, g.envelope(0.3, 0, 1, 0.3));
const graph = (build) => ({ graph: graphOf(build), amplitude: 0.3 });

/** A name is that of its signal, and then that of a variant after a hyphen. */
export const FORMAT_2_PATCHES = {
  partials: graph((g) => g.partials(g.pitch(), ...MODES, -2, 0.7, 0.5)),
  harmonics: graph((g) =>
    g.harmonics(g.pitch(), SPECTRA, sweep(g, -6, 3), 3, 20, 6, 8, 0.2, 0.004),
  ),
  overtones: graph((g) => g.overtones(g.pitch(), SPECTRA, 2, 0.6, 0.001, 3, 40)),
  "overtones-plain": graph((g) => g.overtones(g.pitch(), SPECTRA, 2, 0.6)),
  noise_bands: graph((g) => g.noise_bands(SPECTRA, 1.7, -3, 0.5)),
  curve: graph((g) => g.curve(saw(g), [-1, -0.2, 0, 0.1, 0.3, 0.9, 1, 0.4])),
  sum_voices: graph((g) => g.tanh(g.multiply(g.sum_voices(saw(g)), 3))),
  drift: graph((g) => g.drift(30)),
  time: graph((g) => g.cos(g.multiply(g.time(), g.time()))),
  equalizer: graph((g) => g.equalizer(saw(g), sweep(g, 400, 3000), 9, 2)),
  resonators: graph((g) => g.resonators(saw(g), g.pitch(), ...MODES, 0.1)),
  reverb: graph((g) => [0, 1].map((side) => g.reverb(saw(g), 0.8, 0.4, side))),
  impulses: graph((g) => g.filter(1, g.impulses(400), 300, 0.5)),
  right_channel: graph((g) => g.right_channel(g.harmonics(g.pitch(), SPECTRA, 0, 4, 10))),
  sfxr: graph((g) => g.sfxr(1.3)),
  soundfont: bankOf([{ loopMode: 1, release: timecents(0.2), pan: 200 }]).getPatch(0),
};

/** Returns every 13th sample, of both sides in turn, of two overlapping notes and their release. */
export function referenceSound({ duration: _, ...patch }) {
  const synth = new OfflineSynth(patch, { maxVoices: 2 });
  synth.playNote(57, 0.35, 0.8);
  synth.playNote(66, 0.2, 0.5, 0.1);
  return synth.render(28800).filter((_, i) => i % 13 === 0);
}
