import { cpSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ADDON } from "../../tools/paths";
import { complaints, runGodot } from "../../tools/project";
import { findReleaseTemplate } from "../../tools/setup/godot";
import { attempt } from "../../tools/shell";
import { folderWith } from "../support/folders";

function blankProject(files = {}) {
  const project = folderWith({
    "project.godot": 'config_version=5\n[application]\nrun/main_scene="res://game.tscn"\n',
    "game.gd": readFileSync(new URL("game.gd", import.meta.url)),
    "game.tscn":
      '[gd_scene format=3]\n[ext_resource type="Script" path="res://game.gd" id="1"]\n' +
      '[node name="Game" type="Node"]\nscript = ExtResource("1")\n',
    ...files,
  });
  cpSync(ADDON, join(project, "addons/timbrel"), { recursive: true });
  return project;
}

function expectClean({ status, output }) {
  expect([status, complaints(output)], output).toEqual([0, []]);
}

function expectSound(outcome) {
  expectClean(outcome);
  const report = JSON.parse(/^GAME (.*)$/m.exec(outcome.output)[1]);
  expect(report.peaks.map((peak) => peak > 0.1)).toEqual([true, true, true]);
  expect(report.presets).toBe(readdirSync(join(ADDON, "presets")).length);
  expect(report.has_editor_classes).toBe(false);
  return report;
}

test("copied into a blank project, the addon imports cleanly and sounds", async () => {
  const project = blankProject();
  expectClean(await runGodot(project, ["--import"]));
  expectSound(await runGodot(project, []));
});

// The export is of a Linux game, which then has to run.
test.runIf(process.platform === "linux")(
  "an exported game sounds, and has nothing of the editor",
  async () => {
    const preset = [
      '[preset.0]\nname="Linux"\nplatform="Linux"\nrunnable=true\nexport_filter="all_resources"\ninclude_filter=""\nexclude_filter=""',
      `[preset.0.options]\ncustom_template/release="${await findReleaseTemplate()}"`,
      `binary_format/architecture="${process.arch === "arm64" ? "arm64" : "x86_64"}"\n`,
    ];
    const project = blankProject({ "export_presets.cfg": preset.join("\n") });
    const game = join(folderWith(), "out", "game");
    mkdirSync(join(game, ".."));
    expectClean(await runGodot(project, ["--export-release", "Linux", game]));
    const report = expectSound(await attempt([game, "--headless"], { timeout: 60_000 }));
    expect(report.editor_files).toEqual([]);
  },
);
