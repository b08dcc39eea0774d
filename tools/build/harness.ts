import { join } from "node:path";
import { ROOT } from "../paths";
import { compile, link } from "./compiler";
import { buildEngine } from "./engine";
import { engineSources, OWN_FLAGS } from "./library";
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
  const isWindows = target.name.startsWith("windows");
  const libraries = isWindows ? ["-static"] : ["-pthread", "-lm"];
  return link(target, isWindows ? `${name}.exe` : name, objects, [...libraries, ...extraFlags]);
}
