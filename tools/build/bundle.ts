import { join } from "node:path";
import { build } from "esbuild";
import { ROOT } from "../paths";

/** The script that is embedded in the library. Names are kept, for the stack traces of errors. */
export async function bundleMain(): Promise<string> {
  // Declaring the classes here fails the build on a duplicate name.
  await import("../../scripts/nodes");
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, "scripts", "main.ts")],
    absWorkingDir: ROOT,
    bundle: true,
    format: "iife",
    target: "es2023",
    minifySyntax: true,
    minifyWhitespace: true,
    write: false,
  });
  return outputFiles[0].text;
}
