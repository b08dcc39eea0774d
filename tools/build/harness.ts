import { join } from "node:path";
import { ROOT } from "../paths";
import { compile, linkProgram, OWN_FLAGS } from "./compiler";
import { buildEngine } from "./engine";
import { engineSources } from "./library";
import type { Target } from "./targets";

/** Builds a program of native/harness, from the same engine objects as the library. */
export async function buildHarness(
  name: string,
  target: Target,
  extraFlags: readonly string[] = [],
): Promise<string> {
  const includes = [await buildEngine(), join(ROOT, "native")];
  const main = { path: join(ROOT, "native", "harness", `${name}.c`), flags: OWN_FLAGS, includes };
  const sources = [...(await engineSources()), main];
  const objects = await compile(
    target,
    sources.map((source) => ({ ...source, flags: [...source.flags, ...extraFlags] })),
  );
  return linkProgram(target, name, objects, extraFlags);
}
