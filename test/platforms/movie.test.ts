import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { scratchProject } from "../../tools/project";
import { findGodot } from "../../tools/setup/godot";
import { run } from "../../tools/shell";

test("under Movie Maker, notes keep the movie's time and nothing is left behind", async () => {
  const project = scratchProject(
    ["test/platforms"],
    "[debug]\ngdscript/warnings/untyped_declaration=0",
  );
  onTestFinished(() => rmSync(project, { recursive: true }));
  const movie = [
    "--write-movie",
    "movie.png",
    "--fixed-fps",
    "20",
    "--quit-after",
    "46",
    "--resolution",
    "64x64",
  ];
  const godot = [await findGodot(), "--path", project, ...movie, "-s", "test/platforms/movie.gd"];
  expect(await run(["xvfb-run", "-a", ...godot])).not.toMatch(/leaked|ERROR/);

  const file = readFileSync(join(project, "movie.wav"));
  const pairs = new Int32Array(new Uint8Array(file.subarray(file.indexOf("data") + 8)).buffer);
  const first = pairs.findIndex((sample) => sample !== 0);
  expect(Math.abs(first / 2 / 48000 - 1.5)).toBeLessThan(0.02);
  expect(pairs[first] / 2 ** 31).toBeCloseTo(0.5, 3);
});
