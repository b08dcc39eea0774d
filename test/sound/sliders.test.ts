import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { readPatch } from "../../scripts/formats/patch-file";
import { ADDON } from "../../tools/paths";
import { errorDecibels } from "../support/sound";

const FOLDER = join(ADDON, "presets");
const FILES = readdirSync(FOLDER, { recursive: true }).filter(
  (file) => file.endsWith(".tres") && !file.startsWith("layered"),
);

function note({ duration, ...patch }) {
  const synth = new OfflineSynth(patch, { sampleRate: 24000 });
  synth.trigger(Math.min(duration ?? 1, 1.5), 0.7);
  return synth.render(2 * 24000);
}

test("every slider of every preset changes its sound", () => {
  const sliders = FILES.flatMap((file) => {
    const patch = readPatch(join(FOLDER, file));
    return [...(patch.graph?.compile().lines.values() ?? [])].map((line) => ({
      file,
      patch,
      ...line,
    }));
  }).filter(({ range }) => range);
  const idle = sliders.filter(({ patch, name, range }) => {
    const [low, high] = [range.min, range.max].map((value) =>
      note({ ...patch, [`lines/${name}`]: value }),
    );
    return !(errorDecibels(low, high) > -40);
  });
  expect(sliders.length).toBeGreaterThan(700);
  expect(idle.map(({ file, name }) => `${file}: ${name}`)).toEqual([]);
});
