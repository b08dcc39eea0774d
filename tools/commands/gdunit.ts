import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildAddon } from "../build/addon";
import { ROOT } from "../paths";
import { runGodot, scratchProject } from "../project";
import { Failure, progress } from "../shell";

const RUNNER = "addons/gdUnit4/bin/GdUnitCmdTool.gd";

/**
 * Runs the gdUnit4 suite in a project of its own. The checkout hides test/ from Godot, so that it
 * opens cleanly without gdUnit4.
 */
export default async function gdunit(): Promise<void> {
  if (!existsSync(join(ROOT, RUNNER))) {
    throw new Failure(
      "gdUnit4 is not installed. Get version 6.1 or later from the AssetLib tab of Godot's editor, or from\n" +
        "https://github.com/MikeSchulze/gdUnit4, and put its addons/gdUnit4 folder in addons/ here.",
    );
  }
  await buildAddon();
  const project = scratchProject(["addons/gdUnit4", "test/gdunit"]);
  try {
    progress("Importing gdUnit4...");
    await runGodot(project, ["--import"]);
    const { status, output } = await runGodot(project, [
      "-s",
      RUNNER,
      "--ignoreHeadlessMode",
      "-a",
      "test/gdunit",
    ]);
    console.log(output);
    if (status !== 0 || !/Executed test cases\D*[1-9]/.test(output))
      throw new Failure(`gdUnit4 failed, with status ${status}.`);
  } finally {
    rmSync(project, { recursive: true });
  }
}
