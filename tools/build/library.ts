import { join } from "node:path";
import { filesUnder } from "../cache";
import { ROOT } from "../paths";
import { dumpInterface } from "../setup/godot";
import { findQuickJs } from "../setup/quickjs";
import { compile, link, OWN_FLAGS, type Source } from "./compiler";
import { buildEngine } from "./engine";
import { embeddedBundle, quickJsSources } from "./quickjs";
import type { Target } from "./targets";

const NATIVE = join(ROOT, "native");
const MODULE_FLAGS = [
  "-O3",
  // Fused multiply-add is off, so that every processor renders the same samples.
  "-ffp-contract=off",
  // These two let the compiler hoist invariant arithmetic out of loops.
  "-fno-math-errno",
  "-fno-trapping-math",
  // The source marks what to inline. More would push the filter's state out of the registers.
  "-fno-inline-functions",
  // GCC would clear a short buffer with a string instruction, which is slow to start.
  "-fno-builtin-memset",
  "-Werror=implicit-function-declaration",
];

/** The engine with its host, which needs neither Godot nor JavaScript. */
export async function engineSources(): Promise<Source[]> {
  const generated = await buildEngine();
  const includes = [generated, join(NATIVE, "engine"), NATIVE];
  const own = [join(NATIVE, "platform.c"), ...filesUnder(join(NATIVE, "engine"), /\.c$/)];
  return [
    { path: join(generated, "module.c"), flags: MODULE_FLAGS, includes: includes.slice(0, 2) },
    ...own.map((path) => ({ path, flags: OWN_FLAGS, includes })),
  ];
}

/** `extraFlags` go to Timbrel's own code and to the linker. Returns the library's path. */
export async function buildLibrary(
  target: Target,
  extraFlags: readonly string[] = [],
): Promise<string> {
  const quickjs = await findQuickJs();
  const includes = [await dumpInterface(), await buildEngine(), quickjs, NATIVE];
  const host = filesUnder(join(NATIVE, "host"), /\.c$/).map((path) => ({
    path,
    flags: OWN_FLAGS,
    includes,
  }));
  const own = [...(await engineSources()), ...host];
  const objects = await compile(target, [
    ...(await quickJsSources()),
    ...own.map((source) => ({ ...source, flags: [...source.flags, ...extraFlags] })),
    await embeddedBundle(),
  ]);
  return link(target, target.library, objects, [...target.linkFlags, ...extraFlags]);
}
