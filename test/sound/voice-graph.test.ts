import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { designOf, renderPatch } from "../../scripts/control/offline";
import { Waveform } from "../../scripts/engine/protocol";
import { readPatch } from "../../scripts/formats/patch-file";
import { restoreGraph, storeGraph } from "../../scripts/graph/stored";
import { voiceGraph } from "../../scripts/sound/voice-graph";
import { ADDON } from "../../tools/paths";
import { BIN_HERTZ, channel, combinedLevel, decibels, spectrum } from "../../tools/spectrum";

const FOLDER = join(ADDON, "presets");
/** A graph has no signal for `crush_bits`. */
const isConvertible = ({ graph, crush_bits }) => !graph && !crush_bits;
const STOCK = readdirSync(FOLDER).filter(
  (file) => file.endsWith(".tres") && isConvertible(readPatch(join(FOLDER, file))),
);

/** Below 500 Hz, up to 2.5 kHz, and above that. */
function bandLevels(patch) {
  const samples = new Float32Array(65536);
  samples.set(channel(renderPatch(patch)).subarray(0, samples.length));
  const bins = spectrum(samples);
  const bandOf = (bin) => Number(bin * BIN_HERTZ > 500) + Number(bin * BIN_HERTZ > 2500);
  const floor = 0.05 * combinedLevel(bins, () => true);
  return [0, 1, 2].map((band) =>
    decibels(floor + combinedLevel(bins, (bin) => bandOf(bin) === band)),
  );
}

/** A graph draws other random numbers than the stock voice, so a sound with a random LFO is the mean of many. */
function meanBandLevels(patch) {
  const count = patch.lfo_waveform >= Waveform.WhiteNoise ? 16 : 1;
  const all = Array.from({ length: count }, (_, seed) =>
    bandLevels({ ...patch, noise_seed: seed + 1 }),
  );
  return [0, 1, 2].map((band) => all.reduce((sum, levels) => sum + levels[band], 0) / count);
}

test.each(STOCK)("%s as a graph is within 4.5 dB of itself in each band", (file) => {
  const patch = readPatch(join(FOLDER, file));
  const graph = restoreGraph(storeGraph(voiceGraph(designOf(patch).sound)), {});
  const [own, converted] = [patch, { ...patch, graph }].map(meanBandLevels);
  for (const band of own.keys())
    expect(Math.abs(converted[band] - own[band]), `band ${band}`).toBeLessThan(4.5);
});
