import { buildAddon } from "../build/addon";
import { ROOT } from "../paths";
import { Failure, npmTool, progress, show } from "../shell";
import { testsLeftOut } from "../test-needs";

/** The arguments go to Vitest: `npm test -- engine` runs the files whose path has "engine" in it. */
export default async function test(values: string[]): Promise<void> {
  const leftOut = testsLeftOut();
  if (leftOut.length > 0 && process.env.TIMBREL_ALL_TESTS)
    throw new Failure(
      `TIMBREL_ALL_TESTS is set, but this host lacks something.\n${leftOut.join("\n")}`,
    );
  await buildAddon();
  await show([...npmTool("vitest/vitest.mjs"), "run", ...values], { cwd: ROOT });
  for (const line of leftOut) progress(line);
}
