// QuickJS-NG as the library has it, and the embedded script as its bytecode.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { cached, digest } from "../cache";
import { ROOT } from "../paths";
import { findQuickJs } from "../setup/quickjs";
import { run } from "../shell";
import { bundleMain } from "./bundle";
import { compile, linkProgram, OWN_FLAGS, type Source } from "./compiler";
import { hostTarget } from "./targets";

const OWN_FOLDER = join(ROOT, "native", "quickjs");
/** These are QuickJS's source files other than quickjs.c, which threads.c includes. */
const FILES = ["dtoa.c", "libregexp.c", "libunicode.c"];

export async function quickJsSources(): Promise<Source[]> {
  const folder = await findQuickJs();
  const flags = ["-O2", "-w"];
  return [
    { path: join(OWN_FOLDER, "threads.c"), flags, includes: [folder, OWN_FOLDER] },
    ...FILES.map((name) => ({ path: join(folder, name), flags, includes: [folder] })),
  ];
}

async function buildPrecompiler(): Promise<string> {
  const path = join(OWN_FOLDER, "precompile.c");
  const main = { path, flags: OWN_FLAGS, includes: [await findQuickJs()] };
  const objects = await compile(hostTarget(), [...(await quickJsSources()), main]);
  return linkProgram(hostTarget(), "precompile", objects);
}

/** A C file that defines `bundle` and `bundle_length`. */
export async function embeddedBundle(): Promise<Source> {
  const [script, precompiler] = [await bundleMain(), await buildPrecompiler()];
  const folder = await cached(`bytecode/${digest(script, precompiler)}`, async (draft) => {
    mkdirSync(draft);
    writeFileSync(join(draft, "bundle.js"), script);
    await run([precompiler, "bundle.js", "bundle.bin"], { cwd: draft });
    const bytes = readFileSync(join(draft, "bundle.bin"));
    writeFileSync(
      join(draft, "bundle.c"),
      "#include <stddef.h>\n" +
        `const unsigned char bundle[] = {${bytes.join()}};\n` +
        "const size_t bundle_length = sizeof bundle;\n",
    );
  });
  return { path: join(folder, "bundle.c"), flags: [], includes: [] };
}
