import { rmSync } from "node:fs";
import { describe, expect, onTestFinished, test } from "vitest";
import { startDisplay } from "../../tools/display";
import { complaints, runGodot } from "../../tools/project";
import { canRun } from "../../tools/test-needs";
import { godotSuite, ownEditorState, suiteProject } from "../support/godot-suite";

const [FIRST_SEED, WALKS, LEGS, STEPS] = (process.env.TIMBREL_WALK ?? "1 1 2 60")
  .split(" ")
  .map(Number);

describe.runIf(canRun("display"))("the editor, by real mouse and keys", () => {
  godotSuite("editor_input", { isEditor: true, usesDisplay: true });

  test.each(Array.from({ length: WALKS }, (_, i) => FIRST_SEED + i))(
    "random walk %i crashes nothing, logs nothing and loses nothing",
    async (seed) => {
      const [project, display] = [suiteProject(), await startDisplay()];
      onTestFinished(() => {
        display.stop();
        rmSync(project, { recursive: true });
      });
      for (let leg = 0; leg < LEGS; leg++) {
        const walk = { WALK_SEED: `${seed}`, WALK_LEG: `${leg}`, WALK_STEPS: `${STEPS}` };
        const { status, output } = await runGodot(
          project,
          [
            "--editor",
            "scenes/playable_synth.tscn",
            "--audio-driver",
            "Dummy",
            "--",
            "walk",
            "Dummy",
          ],
          { ...display.env, ...ownEditorState(project), ...walk },
        );
        const result = JSON.parse(/^RESULT (.*)$/m.exec(output)?.[1] ?? "{}");
        const found = [status, result.failures, complaints(output).length];
        expect(found, output.slice(-3000)).toEqual([0, [], result.expected_errors]);
      }
    },
    LEGS * 600_000,
  );
});
