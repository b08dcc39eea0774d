// Bundles and runs a user's TypeScript file, with errors that point into that file.

import { createRequire, SourceMap, type SourceMapping } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { compileFunction } from "node:vm";
import type { BuildFailure } from "esbuild";
import { InputError } from "../checks";

const BUNDLE_NAME = "timbrel-source";
/** These lie beside lib/cli.js. */
const [MODULE, PRESETS] = ["index.js", "presets.js"].map((name) => new URL(name, import.meta.url));

async function bundle(
  source: string,
  inputs: Set<string>,
): Promise<{ code: string; map: SourceMap }> {
  const { build } = await import("esbuild");
  try {
    const { outputFiles, metafile } = await build({
      entryPoints: [source],
      bundle: true,
      format: "cjs",
      platform: "node",
      plugins: [
        {
          name: "timbrel",
          setup({ onResolve }) {
            onResolve({ filter: /^timbrel$/ }, ({ path }) => ({ path, external: true }));
            onResolve({ filter: /^timbrel\/presets$/ }, () => ({ path: fileURLToPath(PRESETS) }));
          },
        },
      ],
      outfile: BUNDLE_NAME,
      sourcemap: "external",
      sourcesContent: false,
      metafile: true,
      write: false,
      logLevel: "silent",
    });
    for (const input of Object.keys(metafile.inputs)) inputs.add(input);
    const [map, code] = outputFiles.map(({ text }) => text);
    return { code, map: new SourceMap(JSON.parse(map)) };
  } catch (error) {
    const [first] = (error as BuildFailure).errors ?? [];
    if (!first?.location) throw error;
    const { file, line, column } = first.location;
    inputs.add(file);
    throw new InputError(`${file}:${line}:${column + 1}: ${first.text}`);
  }
}

function placeOf(error: unknown, map: SourceMap): string | undefined {
  const [, line, column] =
    new RegExp(`${BUNDLE_NAME}:(\\d+):(\\d+)`).exec((error as Error)?.stack ?? "") ?? [];
  const entry: Partial<SourceMapping> = line
    ? map.findEntry(Number(line) - 1, Number(column) - 1)
    : {};
  const { originalSource, originalLine = 0, originalColumn = 0 } = entry;
  return originalSource && `${originalSource}:${originalLine + 1}:${originalColumn + 1}`;
}

/** Returns what `use` makes of the file's default export. The files that it imports are added to `inputs`. */
export async function runSource<Result>(
  source: string,
  inputs: Set<string>,
  use: (exported: unknown) => Result,
): Promise<Result> {
  const { code, map } = await bundle(source, inputs);
  const timbrel = await import(MODULE.href);
  const requireOthers = createRequire(resolve(source));
  const module: { exports: { default?: unknown } } = { exports: {} };
  Error.stackTraceLimit = Infinity;
  try {
    compileFunction(code, ["module", "require"], { filename: BUNDLE_NAME })(
      module,
      (name: string) => (name === "timbrel" ? timbrel : requireOthers(name)),
    );
    return use(module.exports.default);
  } catch (error) {
    throw new InputError(`${placeOf(error, map) ?? source}: ${(error as Error)?.message ?? error}`);
  }
}
