import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPatch } from "../../scripts/cli/patch-file";
import { renderPatch } from "../../scripts/patch/offline";
import { ADDON } from "../../tools/paths";
import { channel, loudness } from "../../tools/spectrum";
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
