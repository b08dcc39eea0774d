import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../../tools/paths";
import { complaints, runGodot, scratchProject } from "../../tools/project";
import { startPulseAudio } from "../../tools/pulseaudio";

/** A test that takes a `mode` runs once in each output mode. */
function testNames(suite) {
  const source = readFileSync(join(ROOT, "test/godot", `${suite}.gd`), "utf8");
  return [...source.matchAll(/^func test_(\w+)\((mode)?/gm)].flatMap(([, name, mode]) =>
    mode ? [`${name} (generator)`, `${name} (audio thread)`] : [name],
  );
}

/** Runs test/godot/SUITE.gd in Godot once, and makes a test here of each test there. */
export function godotSuite(
  suite,
  {
    title = suite,
    mixRate = 48000,
    usesPulse = false,
    isEditor = false,
    prepare = async (_project) => ({}),
  } = {},
) {
  describe(title, () => {
    let outcome;
    let results;

    beforeAll(async () => {
      const settings = [
        `[audio]\ndriver/mix_rate=${mixRate}`,
        "[debug]\ngdscript/warnings/untyped_declaration=0",
        '[autoload]\nRunner="*res://test/godot/runner.gd"',
      ].join("\n");
      const project = scratchProject(["test/godot", "test/fixtures", "scenes"], settings);
      const pulse = usesPulse ? await startPulseAudio() : undefined;
      try {
        const env = { ...pulse?.env, ...(await prepare(project)) };
        const scene = isEditor
          ? ["--editor", "scenes/playable_synth.tscn"]
          : ["test/godot/empty.tscn"];
        const driver = usesPulse ? "PulseAudio" : "Dummy";
        const values = ["--audio-driver", driver, "--", suite, driver];
        outcome = await runGodot(project, [...scene, ...values], env);
      } finally {
        pulse?.stop();
        rmSync(project, { recursive: true });
      }
      const lines = [...outcome.output.matchAll(/^RESULT (.*)$/gm)].map(([, json]) =>
        JSON.parse(json),
      );
      results = new Map(lines.map((result) => [result.name, result]));
    });

    test.each(testNames(suite))("%s", (name) => {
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
