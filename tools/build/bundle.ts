import { join } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import type { ClassDeclaration } from "../../scripts/binding/declare";
import { ROOT } from "../paths";
import { EMBED_ASSETS } from "./assets";

/** Acorn builds large regular expressions as it loads, so that waits until a graph has code. */
const DEFER_ACORN: Plugin = {
  name: "defer-acorn",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^acorn$/, namespace: "file" }, () => ({
      path: "acorn",
      namespace: "deferred",
    }));
    onLoad({ filter: /./, namespace: "deferred" }, () => ({
      contents:
        'export function Parser(...values) { return new (require("acorn").Parser)(...values); }',
      resolveDir: ROOT,
    }));
  },
};

async function bundle(options: BuildOptions): Promise<string> {
  // Names are kept, for the stack traces of errors.
  const common = { bundle: true, target: "es2023", minifySyntax: true, minifyWhitespace: true };
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    format: "iife",
    ...common,
    ...options,
    charset: "utf8",
    plugins: [...(options.plugins ?? []), EMBED_ASSETS, DEFER_ACORN],
    write: false,
  });
  return outputFiles[0].text;
}

/** The script that is embedded in the library. */
export function bundleMain(): Promise<string> {
  return bundle({ entryPoints: [join("scripts", "main.ts")] });
}

/** The script that the library runs in the editor alone. It shares the embedded script's binding and assets. */
export function bundleEditor(helpPages: readonly string[]): Promise<string> {
  const shareBinding: Plugin = {
    name: "share-binding",
    setup({ onResolve, onLoad }) {
      onResolve({ filter: /\/binding$/ }, () => ({ path: "binding", namespace: "shared" }));
      onLoad({ filter: /scripts.assets\.ts$/ }, () => ({
        contents: "export const asset = timbrelAsset",
      }));
      onLoad({ filter: /./, namespace: "shared" }, () => ({
        contents: "module.exports = timbrelBinding",
      }));
    },
  };
  return bundle({
    entryPoints: [join("scripts", "editor", "main.ts")],
    define: { HELP_PAGES: JSON.stringify(helpPages) },
    plugins: [shareBinding],
  });
}

/** Declares the classes under Node, which fails on a duplicate name. */
export async function loadDeclarations(): Promise<ClassDeclaration[]> {
  const contents = 'import "./scripts/nodes"; export { declaredClasses } from "./scripts/binding";';
  const source = await bundle({ stdin: { contents, resolveDir: ROOT }, globalName: "addon" });
  return new Function(`${source}; return addon.declaredClasses;`)();
}
