// What a user does with the addon's folder, and what outlasts a restart of the editor.

import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ADDON } from "../../tools/paths";
import { complaints, runGodot } from "../../tools/project";
import { canRun } from "../../tools/test-needs";
import { folderWith } from "../support/folders";

const SECOND_COPY = /Timbrel is already running, so its second copy at .* is not used/;

function project() {
  const folder = folderWith({
    "project.godot": 'config_version=5\n[autoload]\nUser="*res://user.gd"\n',
    "user.gd": readFileSync(new URL("user.gd", import.meta.url)),
    "level.tscn":
      '[gd_scene format=3]\n[sub_resource type="SynthPatch" id="1"]\n[node name="Level" type="Node"]\n' +
      '[node name="Lead" type="MonoSynth" parent="."]\nfrequency = 123.0\n' +
      '[node name="Player" type="AudioStreamPlayer" parent="."]\nstream = SubResource("1")\n',
    ".godot/extension_list.cfg": "res://addons/timbrel/timbrel.gdextension\n",
  });
  cpSync(ADDON, join(folder, "addons/timbrel"), { recursive: true });
  return folder;
}

/** Has user.gd take its steps in the editor. Returns what it printed, and Godot's complaints. */
async function inEditor(folder, steps) {
  const { status, output } = await runGodot(folder, [
    "--editor",
    "level.tscn",
    "--quit-after",
    "5000",
    "--",
    ...steps.split(" "),
  ]);
  expect(status, output).toBe(0);
  return [JSON.parse(/^RESULT (.*)$/m.exec(output)[1]), complaints(output)];
}

test.each([
  ["copied", (from, to) => cpSync(from, to, { recursive: true })],
  ["linked", (from, to) => symlinkSync(from, to, "junction")],
])("a second, %s addon stands down with one message", async (_name, duplicate) => {
  const folder = project();
  duplicate(join(folder, "addons/timbrel"), join(folder, "twin"));
  const [result, logged] = await inEditor(folder, "play");
  expect(result).toBe(true);
  // Godot itself notices that the two folders' files have the same identifiers.
  expect(logged.filter((line) => !line.includes("UID"))).toEqual([
    expect.stringMatching(SECOND_COPY),
  ]);
  const { status, output } = await runGodot(folder, ["level.tscn", "--quit-after", "10"]);
  expect([status, complaints(output)]).toEqual([0, [expect.stringMatching(SECOND_COPY)]]);
});

test.runIf(canRun("not windows")).each([
  ["delete", 0],
  ["move", 1],
  ["delete put_back", 1],
])(
  "an open scene plays and saves after these steps with the addon: %s",
  async (action, warnings) => {
    const folder = project();
    const [result, logged] = await inEditor(folder, `${action} play`);
    expect(result).toBe(true);
    expect(logged).toEqual(Array(warnings).fill(expect.stringMatching(SECOND_COPY)));
    expect(readFileSync(join(folder, "level.tscn"), "utf8")).toMatch(
      /"MonoSynth".*frequency = 123/s,
    );
    if (action !== "delete") expect(await inEditor(folder, "play")).toEqual([true, []]);
  },
);

test("an edited sketch and its history outlast a restart", async () => {
  const folder = project();
  const [before, logged] = await inEditor(folder, "sketch");
  expect(logged).toEqual([]);
  expect(before.map(([title]) => title)).toEqual([
    "Sketch: Coin (edited)",
    "Sketch: Coin",
    "Sketch: Laser",
  ]);
  expect(await inEditor(folder, "look_back")).toEqual([before, []]);
});
