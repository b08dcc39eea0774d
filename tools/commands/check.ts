import { buildAddon } from "../build/addon";
import { ROOT } from "../paths";
import { npmTool, progress, show } from "../shell";

/** Biome on all code, tsc on the source, and C with warnings as errors. */
export default async function check(): Promise<void> {
  const tool = (path: string, ...values: string[]): Promise<void> =>
    show([...npmTool(path), ...values], { cwd: ROOT });
  await tool("@biomejs/biome/bin/biome", "ci", "--error-on-warnings", ".");
  await tool("typescript/bin/tsc");
  await buildAddon();
  progress("Lint, types and C are clean.");
}
