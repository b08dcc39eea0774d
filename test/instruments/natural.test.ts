import { readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { renderPatch } from "../../scripts/control/offline";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { Bank } from "../../scripts/formats/offline-bank";
import { readPatch } from "../../scripts/formats/patch-file";
import { NATURAL_SOURCES } from "../../scripts/instruments/natural";
import { PLACES } from "../../scripts/instruments/natural/places";
import { PRESET_LOUDNESS, PRESET_PEAK } from "../../tools/instruments/calibration";
import { PowerSpectrum, play, total } from "../../tools/instruments/notes";
import { presetFiles } from "../../tools/instruments/preset-files";
import { ADDON } from "../../tools/paths";
import { channel, loudness } from "../../tools/spectrum";
import { correlationOf, errorDecibels, largestDifference, peakOf } from "../support/sound";

const FOLDER = join(ADDON, "presets", "natural");
const NAMES = [...NATURAL_SOURCES.keys()];
const presetNamed = (name) => readPatch(join(FOLDER, `${name}.tres`));
const methodOf = (name) => NATURAL_SOURCES.get(name).method;
const isProgram = (name) => (PLACES.get(name)?.program ?? DRUMS) !== DRUMS;
const note = (key, seconds, velocity = 0.6) => ({ key, velocity, heldSeconds: seconds, seconds });

test("every preset with a graph, and the calibration, is what `npm run presets` writes", () => {
  const files = presetFiles();
  for (const [path, text] of files) expect(readFileSync(path, "utf8"), path).toBe(text);
  for (const folder of [FOLDER, dirname(FOLDER)]) {
    const withGraphs = readdirSync(folder).filter(
      (file) => file.endsWith(".tres") && readPatch(join(folder, file)).graph,
    );
    const written = [...files.keys()].filter((path) => dirname(path) === folder);
    expect(withGraphs.sort()).toEqual(written.map((path) => basename(path)).sort());
  }
}, 180_000);

test("the bank has 128 programs and the keys from 27 to 87, each a sound of its own", () => {
  const bank = Bank.natural();
  const sounds = new Set();
  for (const [name, { program, key }] of PLACES) {
    const patch = program === DRUMS ? bank.getDrum(key) : bank.getPatch(program);
    const [own, file] = [patch, presetNamed(name)].map((each) => play(each, note(null, 0.1))[0]);
    expect(largestDifference(own, file), name).toBe(0);
    sounds.add(own.slice(2000, 2010).join());
  }
  expect([sounds.size, bank.getDrum(26), bank.getDrum(88)]).toEqual([128 + 61, null, null]);
});

test.each(NAMES)(
  "%s has two to four sliders, the common loudness, no DC, and a clean end",
  (name) => {
    const patch = presetNamed(name);
    const { size } = patch.graph.compile().lines;
    expect(size >= 2 && size <= 4, `${size} sliders`).toBe(true);
    const pairs = renderPatch(patch);
    const sides = [channel(pairs, 0), channel(pairs, 1)];
    const shortfall = PRESET_LOUDNESS - Math.max(...sides.map(loudness));
    expect(shortfall).toBeGreaterThan(-1);
    expect(shortfall).toBeLessThan(peakOf(pairs) > 0.97 * PRESET_PEAK ? 14 : 1);
    expect(peakOf(pairs)).toBeLessThan(0.9);
    expect(Math.abs(total(pairs) / pairs.length)).toBeLessThan(0.005);
    expect(peakOf(pairs.subarray(-16))).toBeLessThan(1e-3);
  },
);

test.each(NAMES.filter((name) => isProgram(name) && methodOf(name)))(
  "%s gets brighter with velocity",
  (name) => {
    const patch = presetNamed(name);
    const centroid = (velocity) => {
      const { powers } = new PowerSpectrum(play(patch, note(null, 0.6, velocity)), 0.2, 0.8);
      return (
        total(powers.map((power, bin) => Math.sqrt(power) * bin)) / total(powers.map(Math.sqrt))
      );
    };
    expect(centroid(1) / centroid(0.15)).toBeGreaterThan(1.01);
  },
);

test.each(["piano", "strings_ensemble", "choir", "brass_section"])("%s is stereo", (name) => {
  const [low, high] = [40, 84].map((key) => play(presetNamed(name), note(key, 1)));
  const [left, right] = [0, 1].map((side) => low[side].map((x, i) => x + high[side][i]));
  expect(correlationOf(left, right)).toBeLessThan(0.9);
});

test.each(NAMES.filter((name) => !PLACES.has(name) && presetNamed(name).variation > 0))(
  "no two of %s are alike",
  (name) => {
    const [first, second] = [1, 2].map(
      (noise_seed) => play({ ...presetNamed(name), noise_seed }, note(null, 0.3))[0],
    );
    expect(errorDecibels(first, second)).toBeGreaterThan(-6);
  },
);
