import {
  appendFileSync,
  cpSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportProject } from "../../tools/exports";
import { ADDON } from "../../tools/paths";
import { complaints, runGodot } from "../../tools/project";
import { findReleaseTemplate } from "../../tools/setup/godot";
import { attempt } from "../../tools/shell";
import { canRun } from "../../tools/test-needs";
import { folderWith } from "../support/folders";
import { meta, midiFile, off, on } from "../support/midi";
import { smallSoundFont } from "../support/soundfont";

function blankProject() {
  const project = folderWith({
    "project.godot": 'config_version=5\n[application]\nrun/main_scene="res://game.tscn"\n',
    "game.gd": readFileSync(new URL("game.gd", import.meta.url)),
    "game.tscn":
      '[gd_scene format=3]\n[ext_resource type="Script" path="res://game.gd" id="1"]\n' +
      '[node name="Game" type="Node"]\nscript = ExtResource("1")\n',
    "theme.mid": midiFile([
      [
        [0, 0xc0, 56],
        on(0, 60, 127),
        on(0, 64, 127),
        on(0, 67, 127),
        off(48, 60),
        off(0, 64),
        off(0, 67),
        meta(0, 0x58, [1, 3, 24, 8]),
      ],
    ]),
  });
  cpSync(ADDON, join(project, "addons/timbrel"), { recursive: true });
  return project;
}

async function linuxOptions() {
  return {
    "custom_template/release": await findReleaseTemplate(),
    "binary_format/architecture": process.arch === "arm64" ? "arm64" : "x86_64",
  };
}

function expectClean({ status, output }) {
  expect([status, complaints(output)], output).toEqual([0, []]);
}

function expectSound(outcome) {
  expectClean(outcome);
  const report = JSON.parse(/^GAME (.*)$/m.exec(outcome.output)[1]);
  expect(report.effect_wet).toBe(0.3);
  expect(report.peaks.map((peak) => peak > 0.05)).toEqual([true, true, true, true, true]);
  expect(report.presets).toBe(readdirSync(join(ADDON, "presets")).length);
  expect(report.has_editor_classes).toBe(false);
  return report;
}

test("copied into a blank project, the addon imports cleanly and sounds", async () => {
  const project = blankProject();
  expectClean(await runGodot(project, ["--import"]));
  expect(readdirSync(project), "the first scan imports MIDI").toContain("theme.mid.import");
  expectSound(await runGodot(project, []));
});

test.runIf(canRun("linux games"))(
  "an exported game sounds, and has nothing of the editor",
  async () => {
    const options = await linuxOptions();
    const game = join(folderWith(), "out", "game");
    expectClean(await exportProject(blankProject(), "Linux", options, game));
    const report = expectSound(await attempt([game, "--headless"], { timeout: 60_000 }));
    expect(report.editor_files).toEqual([]);
  },
);

test.runIf(canRun("linux games")).each([
  ["selected scenes", "scenes", ""],
  ["selected resources", "resources", ""],
  ["selected scenes and another extension", "scenes", "other/*.gdextension"],
  ["selected scenes and Timbrel's file", "scenes", "*timbrel.gdextension"],
])("an export of %s has its synths", async (_name, filter, included) => {
  const project = blankProject();
  const script = `extends Node\nfunc _ready():\n\tprint("HAS ", $Beep.get_class(), " ", GDExtensionManager.get_loaded_extensions().size())\n\tget_tree().quit()\n`;
  writeFileSync(join(project, "game.gd"), script);
  appendFileSync(join(project, "game.tscn"), '[node name="Beep" type="MonoSynth" parent="."]\n');
  // A second copy of the addon stands in for another extension.
  const hasOther = included.startsWith("other");
  for (const name of hasOther ? ["bin", "timbrel.gdextension"] : [])
    cpSync(join(ADDON, name), join(project, "other", name), { recursive: true });
  const game = join(folderWith(), "game");
  const selection = {
    export_filter: filter,
    export_files: ["res://game.tscn"],
    include_filter: included,
  };
  const exported = await exportProject(
    project,
    "Linux",
    await linuxOptions(),
    game,
    undefined,
    selection,
  );
  const played = await attempt([game, "--headless"], { timeout: 60_000 });
  for (const { status, output } of [exported, played])
    expect([status, complaints(output).length], output).toEqual([0, Number(hasOther)]);
  expect(played.output).toContain(`HAS MonoSynth ${hasOther ? 2 : 1}`);
  expect(readFileSync(join(project, ".godot/extension_list.cfg"), "utf8")).toContain("timbrel");
});

test.runIf(canRun("linux games"))(
  "an export without the classic bank's file still plays that bank, wherever the addon lies",
  async () => {
    const project = blankProject();
    renameSync(join(project, "addons/timbrel"), join(project, "addons/sound"));
    const setting = '[timbrel]\ndefault_bank="res://addons/sound/banks/classic.tres"\n';
    appendFileSync(join(project, "project.godot"), setting);
    const script = `extends Node\nfunc _ready():\n\tvar song = SynthSequence.new()\n\tsong.add_note(song.add_track(), 0.0, "A4", 1.0)\n\tprint("SOUND ", hash(song.bake().data))\n\tget_tree().quit()\n`;
    writeFileSync(join(project, "game.gd"), script);
    const game = join(folderWith(), "game");
    const selection = { export_filter: "scenes", export_files: ["res://game.tscn"] };
    await exportProject(project, "Linux", await linuxOptions(), game, undefined, selection);
    const outcomes = [
      await runGodot(project, []),
      await attempt([game, "--headless"], { timeout: 60_000 }),
    ];
    const [inProject, exported] = outcomes.map(({ output }) => /^SOUND \d+/m.exec(output)[0]);
    expectClean(outcomes[1]);
    expect(exported).toBe(inProject);
  },
);

test.runIf(canRun("linux games"))(
  "an exported SoundFont sounds the same with only the instruments that the songs use",
  async () => {
    const project = blankProject();
    writeFileSync(join(project, "small.sf2"), smallSoundFont());
    writeFileSync(join(project, "theme.mid"), midiFile([[on(0, 69, 127), off(24, 69)]]));
    writeFileSync(
      join(project, "game.gd"),
      `extends Node
func _ready():
	var song = load("res://theme.mid")
	song.bank = SynthBank.load_soundfont("res://small.sf2")
	print("GAME ", JSON.stringify([load("res://small.sf2").get_programs().size(), song.measure_loudness()]))
	get_tree().quit()
`,
    );
    const results = [];
    for (const isTrimmed of [false, true]) {
      const game = join(folderWith(), "game");
      const options = {
        ...(await linuxOptions()),
        "timbrel/keep_only_used_instruments": isTrimmed,
      };
      expectClean(await exportProject(project, "Linux", options, game));
      const played = await attempt([game, "--headless"], { timeout: 60_000 });
      expectClean(played);
      const [programs, loudness] = JSON.parse(/^GAME (.*)$/m.exec(played.output)[1]);
      results.push({ programs, loudness, bytes: statSync(`${game}.pck`).size });
    }
    const [whole, trimmed] = results;
    expect([whole.programs, trimmed.programs, trimmed.loudness]).toEqual([4, 1, whole.loudness]);
    expect(whole.loudness).toBeGreaterThan(-50);
    expect(whole.bytes - trimmed.bytes).toBeGreaterThan(190000);
  },
);

test.runIf(canRun("not windows"))(
  "an export for a platform that has no library says so",
  async () => {
    const project = blankProject();
    rmSync(join(project, "addons/timbrel/bin/timbrel.windows.x86_64.dll"), { force: true });
    const options = { "binary_format/architecture": "x86_64" };
    const { output } = await exportProject(
      project,
      "Windows Desktop",
      options,
      join(folderWith(), "game.pck"),
      "--export-pack",
    );
    expect(output).toContain("Timbrel has no library for Windows x86_64");
  },
);

test("a web export without Extensions Support says so", async () => {
  const say = async (isOn) =>
    (
      await exportProject(
        blankProject(),
        "Web",
        { "variant/extensions_support": isOn },
        join(folderWith(), "game.pck"),
        "--export-pack",
      )
    ).output;
  expect(await say(false)).toContain('Turn on "Extensions Support"');
  expect(await say(true)).not.toContain("Extensions Support");
});
