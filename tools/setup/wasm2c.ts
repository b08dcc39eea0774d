// The engine's build edits wasm2c's output, which changes between versions. So it takes the one that
// package.json pins, and never Debian's or the one on PATH.

import { mkdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { cached } from "../cache";
import { MANIFEST } from "../manifest";
import { type Command, Failure, findOnPath, npmTool, progress, run } from "../shell";

const VERSION = MANIFEST.devDependencies.wabt;

async function fromCondaForge(micromamba: string): Promise<Command> {
  const folder = await cached(`conda-forge/wabt-${VERSION}`, async (draft) => {
    progress(`Fetching WABT ${VERSION} from conda-forge...`);
    const downloads = join(draft, "downloads");
    const create = [micromamba, "create", "--yes", "--override-channels", "--channel=conda-forge"];
    const places = [`--root-prefix=${downloads}`, `--prefix=${join(draft, "wabt")}`];
    mkdirSync(downloads, { recursive: true });
    await run([...create, ...places, `wabt==${VERSION}`]);
    rmSync(downloads, { recursive: true });
  });
  return [join(folder, "wabt", "bin", "wasm2c")];
}

/**
 * Returns conda-forge's build of wasm2c, or else npm's. That is a third party's port, but runs
 * wherever Node does.
 */
export async function findWasm2c(): Promise<Command> {
  const port = npmTool("wabt/bin/wasm2c");
  const micromamba = findOnPath("micromamba");
  if (!micromamba || process.platform === "win32") return port;
  return fromCondaForge(micromamba).catch((error) => {
    if (!(error instanceof Failure)) throw error;
    progress(`${error.message}\nUsing npm's port of wasm2c instead.`);
    return port;
  });
}
