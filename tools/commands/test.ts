import { buildAddon } from "../build/addon";
import { ROOT } from "../paths";
import { npmTool, show } from "../shell";

/** The arguments go to Vitest: `npm test -- engine` runs the files whose path has "engine" in it. */
export default async function test(values: string[]): Promise<void> {
  await buildAddon();
  await show([...npmTool("vitest/vitest.mjs"), "run", ...values], { cwd: ROOT });
}
