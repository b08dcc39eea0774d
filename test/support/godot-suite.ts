import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { startDisplay } from "../../tools/display";
import { ROOT } from "../../tools/paths";
import { complaints, runGodot, scratchProject } from "../../tools/project";
import { startPulseAudio } from "../../tools/pulseaudio";
import { compressedSoundFont, smallSoundFont } from "./soundfont";

/** A test that takes a `mode` runs once in each output mode. */
function testNames(suite) {
  const source = readFileSync(join(ROOT, "test/godot", `${suite}.gd`), "utf8");
  return [...source.matchAll(/^func test_(\w+)\((mode)?/gm)].flatMap(([, name, mode]) =>
    mode ? [`${name} (generator)`, `${name} (audio thread)`] : [name],
  );
}

/** A project whose main scene runs the suite that the command line names. */
export function suiteProject(mixRate = 48000) {
  const settings = [
    '[application]\nrun/main_scene="res://test/godot/empty.tscn"',
    `[audio]\ndriver/mix_rate=${mixRate}\ndriver/mix_rate.web=${mixRate}`,
    "[debug]\ngdscript/warnings/untyped_declaration=0",
    '[autoload]\nRunner="*res://test/godot/runner.gd"',
  ];
  const project = scratchProject(["test/godot", "test/fixtures", "scenes"], settings.join("\n"));
  writeFileSync(join(project, "test/small.sf2"), smallSoundFont());
  writeFileSync(join(project, "test/small.sf3"), compressedSoundFont());
  return project;
}

/** On Linux, the editor then has the default settings, whatever the user's are. */
export function ownEditorState(project) {
  return { XDG_CONFIG_HOME: `${project}/.config` };
}

/** Calls `run` once, and makes a test here of each test there. As in runner.gd, a name with "thread" needs threads. */
export function describeSuite(suite, title, run, hasThreads = true) {
  describe(title, () => {
    let outcome;
    let results;

    beforeAll(async () => {
      outcome = await run();
      const lines = [...outcome.output.matchAll(/^RESULT (.*)$/gm)].map(([, json]) =>
        JSON.parse(json),
      );
      results = new Map(lines.map((result) => [result.name, result]));
    });

    test.each(
      testNames(suite).filter((name) => hasThreads || !name.split(" ")[0].includes("thread")),
    )("%s", (name) => {
      expect(
        results.get(name)?.failures,
        results.has(name) ? undefined : outcome.output.slice(-3000),
      ).toEqual([]);
    });

    test("Godot exits cleanly, and logs only the errors that were expected", () => {
      const expected = [...results.values()].reduce(
        (sum, result) => sum + result.expected_errors,
        0,
      );
      expect(outcome.status, outcome.output.slice(-6000)).toBe(0);
      expect(complaints(outcome.output).length, outcome.output.slice(-3000)).toBe(expected);
    });
  });
}

/** Runs test/godot/SUITE.gd in this machine's Godot. */
export function godotSuite(
  suite,
  {
    title = suite,
    mixRate = 48000,
    usesPulse = false,
    isEditor = false,
    usesDisplay = false,
    prepare = async (_project) => ({}),
  } = {},
) {
  describeSuite(suite, title, async () => {
    const project = suiteProject(mixRate);
    const pulse = usesPulse ? await startPulseAudio() : undefined;
    const display = usesDisplay ? await startDisplay() : undefined;
    try {
      const env = {
        ...pulse?.env,
        ...display?.env,
        ...(isEditor && ownEditorState(project)),
        ...(await prepare(project)),
      };
      const scene = isEditor ? ["--editor", "scenes/playable_synth.tscn"] : [];
      const driver = usesPulse ? "PulseAudio" : "Dummy";
      return await runGodot(
        project,
        [...scene, "--audio-driver", driver, "--", suite, driver],
        env,
      );
    } finally {
      pulse?.stop();
      display?.stop();
      rmSync(project, { recursive: true });
    }
  });
}
