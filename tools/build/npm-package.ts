import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { engineBinary } from "../../scripts/control/engine-binary";
import { filesUnder, writeIfChanged } from "../cache";
import { ROOT } from "../paths";
import { npmTool, run } from "../shell";
import { EMBED_ASSETS, installAssets } from "./assets";
import { installEngine } from "./engine";

const LIB = join(ROOT, "lib");

/**
 * This embeds the engine, so that the package has no file to find at run time, wherever it is
 * bundled to.
 */
const EMBED_ENGINE: Plugin = {
  name: "embed-engine",
  setup({ onLoad }) {
    onLoad({ filter: /engine-binary\.ts$/ }, () => ({
      contents: `export const engineBinary = () => Buffer.from("${engineBinary().toString("base64")}", "base64");`,
    }));
  },
};

async function buildTypes(): Promise<void> {
  await run([...npmTool("typescript/bin/tsc"), "--project", "tsconfig.types.json"], { cwd: ROOT });
  // Users who resolve modules as Node does need extensions, and none has AssemblyScript's types.
  for (const path of filesUnder(join(LIB, "types"))) {
    const types = readFileSync(path, "utf8")
      .replace(/(from |import\()"(\.[^"]*)"/g, (_all, keyword, module) => {
        const isFile = existsSync(join(dirname(path), `${module}.d.ts`));
        return `${keyword}"${module}${isFile ? "" : "/index"}.js"`;
      })
      .replace(/\b(u8|i32|f32|f64)\b/g, "number")
      .replace(/\bbool\b/g, "boolean");
    writeFileSync(path, types);
  }
}

/** Writes lib/: the command, the module and its types. */
export async function buildNpmPackage(): Promise<void> {
  rmSync(LIB, { recursive: true, force: true });
  await installEngine();
  installAssets();
  const common: BuildOptions = {
    absWorkingDir: ROOT,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    plugins: [EMBED_ENGINE, EMBED_ASSETS],
  };
  await build({ ...common, entryPoints: ["scripts/index.ts"], outfile: "lib/index.js" });
  await build({
    ...common,
    entryPoints: ["scripts/cli/main.ts"],
    outfile: "lib/cli.js",
    banner: { js: "#!/usr/bin/env node" },
  });
  await buildTypes();
  writeIfChanged(
    join(LIB, "stb-vorbis.LICENSE"),
    readFileSync(join(ROOT, "node_modules/stb-vorbis/LICENSE")),
  );
  writeIfChanged(join(LIB, ".gdignore"), "");
}
