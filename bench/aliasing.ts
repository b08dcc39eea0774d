import { OfflineSynth, type Patch } from "../scripts/control/offline";
import { Waveform } from "../scripts/engine/protocol";
import {
  ANALYSIS_FRAMES,
  ANALYSIS_RATE,
  aliasLevel,
  BIN_HERTZ,
  binNear,
  channel,
  combinedLevel,
  decibels,
  spectrum,
} from "../tools/spectrum";
import { atMost, figure, type Row } from "./table";

const TONES = ["Sine", "Triangle", "Sawtooth", "Square"] as const;
const FM_DEPTHS = [0.5, 1, 2, 5, 10];

export function toneSpectrum(patch: Patch, bin: number): Float64Array {
  const synth = new OfflineSynth({
    ...patch,
    frequency: bin * BIN_HERTZ,
    amplitude: 0.25,
    sustain: 1,
  });
  synth.trigger();
  synth.render(ANALYSIS_RATE / 4);
  return spectrum(channel(synth.render(ANALYSIS_FRAMES)));
}

/** The textbook two-point polyBLEP sawtooth. */
export function polyBlepSpectrum(bin: number): Float64Array {
  const step = bin / ANALYSIS_FRAMES;
  return spectrum(
    Array.from({ length: ANALYSIS_FRAMES }, (_, frame) => {
      const phase = (frame * step) % 1;
      const after = Math.max(1 - phase / step, 0);
      const before = Math.max(1 - (1 - phase) / step, 0);
      return 2 * phase - 1 + after ** 2 - before ** 2;
    }),
  );
}

/** The fundamentals lie in thirds of an octave from 55 Hz to 5 kHz. */
const BINS = Array.from({ length: 21 }, (_, third) =>
  binNear(Math.min(55 * 2 ** (third / 3), 4999)),
);

function worstAliases(spectrumAt: (bin: number) => Float64Array): number {
  return Math.max(
    ...BINS.map((bin) => [spectrumAt(bin), bin] as const).map(([bins, bin]) =>
      decibels(aliasLevel(bins, bin) / bins[bin]),
    ),
  );
}

/** FM may empty the fundamental, so its aliases are set against the whole sound. */
function fmAliases(waveform: Waveform, fm_depth: number, bin: number): number {
  const bins = toneSpectrum({ waveform, fm_depth }, bin);
  return decibels(aliasLevel(bins, bin) / combinedLevel(bins, () => true));
}

export function aliasingRows(): Row[] {
  const clean = (name: string, patch: Patch, limit = -100): Row => {
    const worst = worstAliases((bin) => toneSpectrum(patch, bin));
    return atMost(`Worst aliases, ${name}`, worst, limit, " dB");
  };
  const fm = TONES.map((name): Row => {
    const onsets = FM_DEPTHS.map((depth) =>
      BINS.find((bin) => fmAliases(Waveform[name], depth, bin) > -60),
    );
    const hertz = onsets.map((bin) => (bin ? Number((bin * BIN_HERTZ).toPrecision(2)) : "none"));
    return [`FM aliases pass -60 dB, ${name.toLowerCase()}`, `${hertz.join(", ")} Hz`, ""];
  });
  return [
    clean("sawtooth", { waveform: Waveform.Sawtooth }),
    ["The same with polyBLEP", figure(worstAliases(polyBlepSpectrum), " dB"), ""],
    clean("square", { waveform: Waveform.Square }),
    clean("1% pulse", { waveform: Waveform.Square, pulse_width: 0.01 }, -90),
    clean("triangle", { waveform: Waveform.Triangle }),
    ...fm,
  ];
}
