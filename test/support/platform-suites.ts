// The Godot suites in exported games: in Chromium, and under Wine.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { exportGame, PLATFORMS } from "../../tools/exports";
import { fingerprintsHere, fingerprintsIn } from "./fingerprints";
import { describeSuite, suiteProject } from "./godot-suite";

const SUITES = [
  "api",
  "bad_input",
  "banks",
  "effects",
  "graphs",
  "lengths",
  "lines",
  "midi",
  "voice",
  "sequences",
  "patches",
  "steering",
  "streams",
  "playing",
  "players",
  "sweeps",
  "lifecycle",
  "sequencer",
];
const THREADED_SUITES = ["threads", "random_calls"];

/** `name` is a key of `PLATFORMS`. */
export function platformSuites(name) {
  const hasThreads = name !== "web";
  let project;
  let game;
  const run = async (suite) => {
    const { status, output } = await game([suite, PLATFORMS[name].driver]);
    // On the web, Godot warns of any player that still plays as it quits, which this suite's do.
    const isExcused = suite === "lifecycle" && name !== "windows";
    return {
      status,
      output: isExcused ? output.replace("WARNING: ObjectDB instances leaked", "") : output,
    };
  };

  beforeAll(async () => {
    project = suiteProject();
    // A test reads this file's own bytes.
    writeFileSync(join(project, "test/fixtures/a440.ogg.import"), '[remap]\nimporter="keep"\n');
    game = await exportGame(project, name);
  });
  afterAll(() => rmSync(project, { recursive: true }));

  test("every preset, effect, SoundFont and song has the bits that it has on this machine", async () => {
    expect(fingerprintsIn(await run("fingerprints"))).toEqual(await fingerprintsHere());
  });

  for (const suite of [...SUITES, ...(hasThreads ? THREADED_SUITES : [])])
    describeSuite(suite, suite, () => run(suite), hasThreads);
}
