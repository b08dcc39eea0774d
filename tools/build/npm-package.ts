import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BuildOptions, build, type Plugin } from "esbuild";
import { ENGINE_FILE } from "../../scripts/control/engine-binary";
import { filesUnder, writeIfChanged } from "../cache";
import { ROOT } from "../paths";
import { npmTool, run } from "../shell";
import { EMBED_ASSETS, installAssets } from "./assets";
import { installEngine } from "./engine";
import { presetsModule } from "./npm-presets";

const LIB = join(ROOT, "lib");

/**
 * This embeds the engine, so that the package has no file to find at run time, wherever it is
 * bundled to.
 */
const EMBED_ENGINE: Plugin = {
  name: "embed-engine",
  setup({ onLoad }) {
    onLoad({ filter: /engine-binary\.ts$/ }, () => ({
      contents: `import bytes from ${JSON.stringify(fileURLToPath(ENGINE_FILE))}; export const engineBinary = () => bytes;`,
      resolveDir: ROOT,
    }));
  },
};

/** In a browser, the functions that take a path say that they need Node. */
const WITHOUT_NODE: Plugin = {
  name: "without-node",
  setup({ onResolve, onLoad }) {
    const names = "existsSync readFileSync statSync inflateSync dirname join resolve".split(" ");
    onResolve({ filter: /^node:/ }, () => ({ path: "node", namespace: "absent" }));
    onLoad({ filter: /./, namespace: "absent" }, () => ({
      contents: `function refuse() { throw new Error("Reading a path needs Node. Pass the file's bytes instead."); }
        export { ${names.map((name) => `refuse as ${name}`)} };`,
    }));
  },
};

/** Removes the declarations that the public ones do not lead to. */
function keepPublicTypes(folder: string): void {
  const kept = new Set([join(folder, "index.d.ts")]);
  for (const path of kept)
    for (const [, module] of readFileSync(path, "utf8").matchAll(
      /(?:from |import\()"(\.[^"]*)\.js"/g,
    ))
      kept.add(join(dirname(path), `${module}.d.ts`));
  for (const path of filesUnder(folder)) if (!kept.has(path)) rmSync(path);
}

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
    loader: { ".wasm": "binary" },
    plugins: [EMBED_ENGINE, EMBED_ASSETS],
  };
  // The command and the module share one chunk, so that a user's `Sequence` is the command's own class.
  await build({
    ...common,
    entryPoints: { index: "scripts/index.ts", cli: "scripts/cli/main.ts" },
    outdir: "lib",
    splitting: true,
    external: ["esbuild"],
  });
  await build({
    ...common,
    entryPoints: ["scripts/index.ts"],
    outfile: "lib/browser.js",
    platform: "browser",
    target: "es2023",
    plugins: [EMBED_ENGINE, EMBED_ASSETS, WITHOUT_NODE],
  });
  await buildTypes();
  keepPublicTypes(join(LIB, "types"));
  const presets = presetsModule();
  writeIfChanged(join(LIB, "presets.js"), presets.code);
  writeIfChanged(join(LIB, "types", "presets.d.ts"), presets.types);
  writeIfChanged(
    join(LIB, "acorn.LICENSE"),
    readFileSync(join(ROOT, "node_modules/acorn/LICENSE")),
  );
  writeIfChanged(
    join(LIB, "stb-vorbis.LICENSE"),
    readFileSync(join(ROOT, "node_modules/stb-vorbis/LICENSE")),
  );
  writeIfChanged(join(LIB, ".gdignore"), "");
}
