import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { OfflineSynth, renderPatch } from "../../scripts/control/offline";
import { readPatch } from "../../scripts/formats/patch-file";
import { ADDON, ROOT } from "../../tools/paths";
import {
  BIN_HERTZ,
  channel,
  combinedLevel,
  decibels,
  loudness,
  spectrum,
} from "../../tools/spectrum";
import { peakOf, RATE, rmsOf } from "../support/sound";

const FOLDER = join(ADDON, "presets");

const FILES = readdirSync(FOLDER).filter((file) => file.endsWith(".tres"));
const PITCHED = [
  "Keys",
  "Mallets",
  "Organs",
  "Plucked",
  "Basses",
  "Strings",
  "Brass",
  "Winds",
  "Leads",
  "Pads",
  "Chip",
];
const UNPITCHED = ["Drums", "Game Sounds", "Interface", "Ambience"];

const categoryOf = (file) =>
  /^metadata\/category = "(.*)"$/m.exec(readFileSync(join(FOLDER, file), "utf8"))?.[1];

test("there are over a hundred presets, each in a category", () => {
  expect(FILES.length).toBeGreaterThan(100);
  expect(new Set(FILES.map(categoryOf))).toEqual(new Set([...PITCHED, ...UNPITCHED]));
});

test("every graph preset has at least two controls", () => {
  for (const file of FILES) {
    const program = readPatch(join(FOLDER, file)).graph?.compile();
    if (program) expect(program.lines.size + program.parameters.size, file).toBeGreaterThan(1);
  }
});

test.each(FILES)("%s is at the common loudness, unclipped and free of DC", (file) => {
  const pairs = renderPatch(readPatch(join(FOLDER, file)));
  for (const samples of [channel(pairs, 0), channel(pairs, 1)]) {
    expect(Math.abs(loudness(samples) + 17)).toBeLessThan(1);
    expect(peakOf(samples)).toBeLessThan(0.9);
    expect(Math.abs(samples.reduce((sum, x) => sum + x) / samples.length)).toBeLessThan(0.005);
  }
});

const RELEASED = join(ROOT, "test/fixtures/format-1/presets");
const FIXTURE_STRIDE = 61;

test.each(readdirSync(RELEASED))("%s is still the sound that was released", (file) => {
  const released = new Float32Array(new Uint8Array(readFileSync(join(RELEASED, file))).buffer);
  const today = renderPatch(readPatch(join(FOLDER, file.replace(".f32", ".tres")))).filter(
    (_, i) => (i >> 1) % FIXTURE_STRIDE === 0,
  );
  expect(Math.abs(today.length - released.length)).toBeLessThanOrEqual(4);
  const error = released.map((sample, i) => sample - (today[i] ?? 0));
  expect(decibels(Math.hypot(...error) / Math.hypot(...released))).toBeLessThan(-60);
});

test("each preset has a reference sound", () => {
  expect(readdirSync(RELEASED).map((file) => file.replace(".f32", ".tres"))).toEqual(FILES);
});

/** These were released before the level had to be even, and keep their sound. */
const UNEVEN = [
  "bass_acid",
  "bass_fm",
  "bass_sub",
  "bell",
  "fm_piano",
  "lead_chip",
  "lead_flute",
  "lead_saw",
  "pad_glass",
  "pad_strings",
  "pad_warm",
  "pluck",
];

describe.each(FILES.filter((file) => PITCHED.includes(categoryOf(file))))("%s", (file) => {
  const { duration: _, ...patch } = readPatch(join(FOLDER, file));
  const play = (note, frames) => {
    const synth = new OfflineSynth({ ...patch, amplitude: 0.05, arpeggio: [] });
    synth.noteOn(note);
    const pairs = synth.render(frames);
    return channel(pairs).map((left, i) => left + pairs[2 * i + 1]);
  };

  test("is in tune", () => {
    const bins = spectrum(play(69, 65536), true);
    // A bell has no partial at the note that is heard, but an octave above it.
    const hertz = file === "bell.tres" ? 880 : 440;
    const near = [...bins.entries()].filter(
      ([bin]) => Math.abs((bin * BIN_HERTZ) / hertz - 1) < 0.04,
    );
    const total = (weigh) => near.reduce((sum, [bin, level]) => sum + level ** 2 * weigh(bin), 0);
    const centre = total((bin) => bin * BIN_HERTZ) / total(() => 1);
    expect(Math.abs(1200 * Math.log2(centre / hertz))).toBeLessThan(8);
    expect(total(() => 1)).toBeGreaterThan(1e-4 * combinedLevel(bins, () => true) ** 2);
  });

  if (UNEVEN.includes(file.replace(".tres", ""))) return;
  test("has an even level from C2 to C6", () => {
    const levels = [36, 48, 60, 72, 84].map((note) => {
      const samples = play(note, RATE);
      const tenths = Array.from({ length: 10 }, (_, i) =>
        samples.subarray(4800 * i, 4800 * (i + 1)),
      );
      return decibels(Math.max(...tenths.map(rmsOf)));
    });
    expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(6);
  });
});

test.each([
  ["kick_punchy", 200, 24000, 0.05, 1],
  ["kick_acoustic", 200, 24000, 0.05, 1],
  ["explosion_big", 0, 30, 0, 0.1],
  ["electric_piano", 2000, 24000, 0.0005, 1],
])("%s has a fair share of its energy from %d to %d Hz", (name, low, high, least, most) => {
  const samples = new Float32Array(65536);
  samples.set(channel(renderPatch(readPatch(join(FOLDER, `${name}.tres`)))).subarray(0, 65536));
  const bins = spectrum(samples);
  const inBand = combinedLevel(bins, (bin) => bin * BIN_HERTZ >= low && bin * BIN_HERTZ < high);
  const share = (inBand / combinedLevel(bins, () => true)) ** 2;
  expect(share).toBeGreaterThan(least);
  expect(share).toBeLessThan(most);
});

test("a press and a release on one frame give every sharp attack its full peak", () => {
  const sharp = FILES.filter((file) => {
    const { duration: _, ...patch } = readPatch(join(FOLDER, file));
    const start = (isTapped, maxVoices, frames) => {
      const synth = new OfflineSynth(patch, { maxVoices });
      synth.noteOn(60);
      if (isTapped) synth.noteOff(60);
      return peakOf(synth.render(frames));
    };
    const attack = start(false, undefined, RATE / 100);
    if (attack < 0.5 * start(false, undefined, RATE / 2)) return false;
    for (const maxVoices of [undefined, 4])
      expect(start(true, maxVoices, RATE / 2), file).toBeGreaterThanOrEqual(0.99 * attack);
    return true;
  });
  expect(sharp.length).toBeGreaterThan(60);
  expect(sharp).toContain("bell.tres");
});
