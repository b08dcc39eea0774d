import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { filesUnder, writeIfChanged } from "../cache";
import { ROOT } from "../paths";
import { npmTool, run } from "../shell";

const LIB = join(ROOT, "lib");

async function buildTypes(): Promise<void> {
  await run([...npmTool("typescript/bin/tsc"), "--project", "tsconfig.types.json"], { cwd: ROOT });
  // Users who resolve modules as Node does need extensions, and none has AssemblyScript's types.
  for (const path of filesUnder(join(LIB, "types"))) {
    const types = readFileSync(path, "utf8")
      .replace(/(from |import\()"(\.[^"]*)"/g, '$1"$2.js"')
      .replace(/\b(i32|f32|f64)\b/g, "number")
      .replace(/\bbool\b/g, "boolean");
    writeFileSync(path, types);
  }
}

/** Writes lib/: the command, the module and its types. */
export async function buildNpmPackage(): Promise<void> {
  rmSync(LIB, { recursive: true, force: true });
  const common = {
    absWorkingDir: ROOT,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
  } as const;
  await build({ ...common, entryPoints: ["scripts/index.ts"], outfile: "lib/index.js" });
  await build({
    ...common,
    entryPoints: ["scripts/cli/main.ts"],
    outfile: "lib/cli.js",
    banner: { js: "#!/usr/bin/env node" },
  });
  await buildTypes();
  writeIfChanged(join(LIB, ".gdignore"), "");
}
