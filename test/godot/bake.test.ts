import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { complaints, runGodot, scratchProject } from "../../tools/project";
import { findProgram } from "../../tools/setup/programs";
import { run } from "../../tools/shell";
import { canRun } from "../../tools/test-needs";

const SCRIPT = `extends SceneTree
func _initialize() -> void:
	quit(SynthPatch.new().bake(44100).save_to_wav("res://baked.wav"))
`;

test.runIf(canRun("sox"))("sox reads a baked patch", async () => {
  const project = scratchProject([]);
  onTestFinished(() => rmSync(project, { recursive: true }));
  writeFileSync(join(project, "bake.gd"), SCRIPT);
  const { status, output } = await runGodot(project, ["-s", "bake.gd"]);
  expect([status, complaints(output)]).toEqual([0, []]);
  const report = await run(
    [...(await findProgram("sox", "sox")), "baked.wav", "-n", "remix", "1", "stat"],
    { cwd: project },
  );
  const figure = (name) => Number(new RegExp(`${name}:\\s+(\\S+)`).exec(report)[1]);
  expect(figure("Length \\(seconds\\)")).toBeCloseTo(0.75, 3);
  expect(figure("Maximum amplitude")).toBeCloseTo(0.5, 1);
  expect(Math.abs(figure("Rough\\s+frequency") - 440)).toBeLessThan(3);
});
