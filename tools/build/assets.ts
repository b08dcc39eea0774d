// The data that goes into the bundles: the classic bank's presets, the natural bank's numbers, and the Shift JIS table.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plugin } from "esbuild";
import { ASSETS_FILE } from "../../scripts/assets";
import { SHIFT_JIS_PAIRS } from "../../scripts/formats/midi/text";
import { readPatch } from "../../scripts/formats/patch-file";
import { patchToJson } from "../../scripts/formats/patch-json";
import { DRUM_KIT, PROGRAMS } from "../../scripts/sequence/general-midi";
import type { NaturalNumbers } from "../../scripts/sequence/natural";
import { writeIfChanged } from "../cache";
import { readCalibrations, readReferences } from "../instruments/data";
import { ADDON } from "../paths";

/** A character for each pair of bytes, in order. Godot has no such table on most platforms. */
function shiftJisTable(): string {
  const decoder = new TextDecoder("shift_jis");
  const { leads, trails } = SHIFT_JIS_PAIRS;
  return leads
    .flatMap((lead) => trails.map((trail) => decoder.decode(Uint8Array.of(lead, trail))[0]))
    .join("");
}

export function installAssets(): void {
  const presets = [...PROGRAMS, ...Object.values(DRUM_KIT)].map(([, preset]) => [
    `presets/${preset}`,
    patchToJson(readPatch(join(ADDON, "presets", `${preset}.tres`))),
  ]);
  const calibrations = readCalibrations();
  const natural = Object.entries(readReferences()).map(([name, { measured }]) => [
    `natural/${name}`,
    JSON.stringify({ ...calibrations[name], measured } satisfies NaturalNumbers),
  ]);
  const assets = { ...Object.fromEntries([...presets, ...natural]), shiftJis: shiftJisTable() };
  writeIfChanged(fileURLToPath(ASSETS_FILE), JSON.stringify(assets));
}

export const EMBED_ASSETS: Plugin = {
  name: "embed-assets",
  setup({ onLoad }) {
    onLoad({ filter: /scripts.assets\.ts$/ }, () => ({
      contents: `const all = ${readFileSync(ASSETS_FILE, "utf8")}; export const asset = (name) => all[name];`,
    }));
  },
};
