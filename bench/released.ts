// The latest release, taken from this repository's history and built with its own tools.

import { mkdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { renderPatch } from "../scripts/control/offline";
import type { readPatch } from "../scripts/formats/patch-file";
import type { buildHarness } from "../tools/build/harness";
import type { hostTarget } from "../tools/build/targets";
import { cached } from "../tools/cache";
import { ROOT } from "../tools/paths";
import type { RecordedSynth } from "../tools/replay";
import { run } from "../tools/shell";

const COMMIT = "c883088";

/** What the benchmark uses of a version of Timbrel. */
export interface Version {
  readonly readPatch: typeof readPatch;
  readonly renderPatch: typeof renderPatch;
  readonly RecordedSynth: typeof RecordedSynth;
  readonly buildHarness: typeof buildHarness;
  readonly hostTarget: typeof hostTarget;
  readonly presetFolder: string;
}

export async function versionIn(folder: string): Promise<Version> {
  const files = ["scripts/index", "tools/replay", "tools/build/harness", "tools/build/targets"];
  const modules = await Promise.all(
    files.map((file) => import(pathToFileURL(join(folder, `${file}.ts`)).href)),
  );
  return Object.assign({ presetFolder: join(folder, "addons/timbrel/presets") }, ...modules);
}

export async function releasedVersion(): Promise<Version> {
  const folder = await cached(`released/${COMMIT}`, async (draft) => {
    mkdirSync(draft);
    await run(["git", "archive", `--output=${join(draft, "source.tar")}`, COMMIT], { cwd: ROOT });
    await run(["tar", "-xf", "source.tar"], { cwd: draft });
  });
  rmSync(join(folder, "node_modules"), { force: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  const { installEngine } = await import(pathToFileURL(join(folder, "tools/build/engine.ts")).href);
  await installEngine();
  return versionIn(folder);
}
