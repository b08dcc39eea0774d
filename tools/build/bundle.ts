import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import type { ClassDeclaration } from "../../scripts/binding/declare";
import { ROOT } from "../paths";

async function bundle(options: BuildOptions): Promise<string> {
  // Names are kept, for the stack traces of errors.
  const common = { bundle: true, target: "es2023", minifySyntax: true, minifyWhitespace: true };
  const { outputFiles } = await build({
    absWorkingDir: ROOT,
    format: "iife",
    ...common,
    ...options,
    write: false,
  });
  return outputFiles[0].text;
}

/** The script that is embedded in the library. */
export function bundleMain(): Promise<string> {
  return bundle({ entryPoints: [join("scripts", "main.ts")] });
}

/** Declares the classes under Node, which fails on a duplicate name. */
export async function loadDeclarations(): Promise<ClassDeclaration[]> {
  const contents = 'import "./scripts/nodes"; export { declaredClasses } from "./scripts/binding";';
  const source = await bundle({ stdin: { contents, resolveDir: ROOT }, globalName: "addon" });
  return new Function(`${source}; return addon.declaredClasses;`)();
}
