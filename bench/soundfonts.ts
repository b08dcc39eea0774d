// SoundFonts: what a large one costs, and how cleanly a sample is transposed, beside FluidSynth.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { renderSequence, Sequence } from "../scripts/control/offline-sequence";
import { Bank } from "../scripts/formats/offline-bank";
import { encodeMidi } from "../scripts/formats/sequence-file";
import { soundFont } from "../tools/soundfont-writer";
import {
  ANALYSIS_FRAMES,
  BIN_HERTZ,
  channel,
  combinedLevel,
  decibels,
  spectrum,
} from "../tools/spectrum";
import { FLUID_R3, missingFluidSynth, playInFluidSynth, SONGS } from "./fluidsynth";
import { measure } from "./godot";
import { atMost, figure, type Row } from "./table";
import { RATE } from "./voices";

const COMPRESSED = "/usr/share/sounds/sf3/MuseScore_General_Lite.sf3";
const [RECORDED_RATE, CYCLE_FRAMES, HARMONICS] = [44000, 100, 36];

/** A looped sawtooth at A4, whose harmonics reach 16 kHz. */
function sawtoothBank(): Uint8Array {
  const harmonics = Array.from({ length: HARMONICS }, (_, i) => i + 1);
  const samples = Array.from({ length: 12 * CYCLE_FRAMES }, (_, i) =>
    harmonics.reduce(
      (sum, n) => sum + (0.4 * Math.sin((2 * Math.PI * n * i) / CYCLE_FRAMES)) / n,
      0,
    ),
  );
  return soundFont({
    presets: [{ zones: [{ instrument: 0 }] }],
    instruments: [{ zones: [{ sample: 0, loopMode: 1 }] }],
    samples: [{ samples, rate: RECORDED_RATE, key: 69, loop: [CYCLE_FRAMES, 11 * CYCLE_FRAMES] }],
  });
}

/**
 * Returns the level of everything below 16 kHz that is not a harmonic of `hertz`, relative to the
 * harmonics.
 */
function aliasDecibels(samples: Float32Array, hertz: number): number {
  const bins = spectrum(samples.subarray(0, ANALYSIS_FRAMES), true);
  // FluidSynth rounds pitches to whole cents, so a harmonic may lie a little off its place.
  const isHarmonic = (bin: number): boolean =>
    Math.abs(bin * BIN_HERTZ - hertz * Math.round((bin * BIN_HERTZ) / hertz)) < 20;
  const aliases = combinedLevel(bins, (bin) => !isHarmonic(bin) && bin * BIN_HERTZ < 16000);
  return decibels(aliases / combinedLevel(bins, isHarmonic));
}

async function aliasingRows(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
  const path = join(folder, "saw.sf2");
  writeFileSync(path, sawtoothBank());
  const rows: Row[] = [];
  for (const semitones of [1, 7, 13, 25]) {
    const song = Object.assign(new Sequence(), { bank: Bank.loadSoundfont(path) });
    song.addNote(song.addTrack(), 0, 69 + semitones, 4);
    const hertz = 440 * 2 ** (semitones / 12);
    const peer = await playInFluidSynth(encodeMidi(song), { soundFont: path });
    const [ours, theirs] = [renderSequence(song, RATE), peer.pairs].map((pairs) =>
      aliasDecibels(channel(pairs).subarray(RATE / 4), hertz),
    );
    rows.push([
      `Aliases of a sample ${semitones} semitones up`,
      figure(ours, " dB"),
      `FluidSynth's ${figure(theirs, " dB")}`,
      ours <= theirs,
    ]);
  }
  rmSync(folder, { recursive: true });
  return rows;
}

export async function soundFontRows(): Promise<Row[]> {
  const missing = missingFluidSynth("SoundFonts", SONGS, FLUID_R3, COMPRESSED);
  if (missing) return missing;
  const argument = [FLUID_R3, join(SONGS, "tttheme2.mid")].join();
  const decoding = await measure("decoding", { argument: COMPRESSED });
  const peer = await playInFluidSynth(encodeMidi(new Sequence()), { soundFont: COMPRESSED });
  const costs = await measure("soundfont", { argument });
  return [
    atMost("Loading FluidR3, of 148 MB", costs.load_ms, 1000, " ms"),
    ["A song's first start on it", figure(costs.start_ms, " ms"), ""],
    atMost("Eight more playbacks and eight pianos", costs.megabytes, 80, " MB"),
    atMost(
      `Decoding an .sf3 of 40 MB, ${figure(decoding.seconds, " s")}, over FluidSynth's time`,
      decoding.seconds / peer.seconds,
      1.5,
      "×",
    ),
    atMost("Its peak of memory, over its decoded size", decoding.peak_share, 2, "×"),
    ...(await aliasingRows()),
  ];
}

export async function threadRows(): Promise<Row[]> {
  const missing = missingFluidSynth("Threads", FLUID_R3, COMPRESSED);
  if (missing) return missing;
  const waits = await measure("threads", { argument: [FLUID_R3, COMPRESSED].join() });
  return Object.entries(waits).map(([work, ms]) => atMost(`${work}: longest wait`, ms, 5, " ms"));
}
