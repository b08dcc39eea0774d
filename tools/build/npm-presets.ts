// The text of the module `timbrel/presets`, and of its types.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { readPatch } from "../../scripts/formats/patch-file";
import { patchToJson } from "../../scripts/formats/patch-json";
import { ADDON } from "../paths";

/** Returns each preset's name, and an expression that makes it. */
function presetsIn(folder: string): [name: string, code: string][] {
  const path = join(ADDON, "presets", folder);
  return readdirSync(path)
    .filter((file) => file.endsWith(".tres"))
    .sort()
    .map((file) => [
      basename(file, ".tres"),
      `patchFromJson(${JSON.stringify(patchToJson(readPatch(join(path, file))))})`,
    ]);
}

/** A bundler drops the presets that are not used, and a natural one is only made when it is read. */
export function presetsModule(): { code: string; types: string } {
  const [plain, natural] = [presetsIn(""), presetsIn("natural")];
  const code = [
    'import { patchFromJson } from "timbrel";',
    ...plain.map(([name, made]) => `export const ${name} = /* @__PURE__ */ ${made};`),
    "export const natural = {",
    ...natural.map(([name, made]) => `  get ${name}() { return ${made}; },`),
    "};\n",
  ];
  const types = [
    'import type { TimedPatch } from "./index.js";',
    ...plain.map(([name]) => `export declare const ${name}: TimedPatch;`),
    `export declare const natural: Readonly<Record<${natural.map(([name]) => `"${name}"`).join(" | ")}, TimedPatch>>;\n`,
  ];
  return { code: code.join("\n"), types: types.join("\n") };
}
