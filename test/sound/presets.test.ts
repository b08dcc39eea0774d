import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { renderPatch } from "../../scripts/control/offline";
import { readPatch } from "../../scripts/formats/patch-file";
import { ADDON, ROOT } from "../../tools/paths";
import { channel, decibels, loudness } from "../../tools/spectrum";
import { peakOf } from "../support/sound";

const FOLDER = join(ADDON, "presets");

test.each(readdirSync(FOLDER))("%s is at the common loudness, unclipped and free of DC", (file) => {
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
