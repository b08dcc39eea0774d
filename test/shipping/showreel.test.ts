import { readFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../../tools/paths";
import { scratchProject } from "../../tools/project";
import { CLIPS, renderShowreel } from "../../tools/showreel";
import { folderWith } from "../support/folders";
import { peakOf } from "../support/sound";

const WAV_HEADER_BYTES = 44;

test("the showreel is its clips in a row, each of which sounds without clipping", async () => {
  const [project, folder] = [scratchProject(["scenes"]), folderWith()];
  onTestFinished(() => rmSync(project, { recursive: true }));
  await renderShowreel(folder, project);
  const dataOf = (name) => readFileSync(join(folder, `${name}.wav`)).subarray(WAV_HEADER_BYTES);
  const clips = CLIPS.map(dataOf);
  expect(Buffer.concat(clips).equals(dataOf("showreel"))).toBe(true);
  expect(clips.at(-1).equals(clips.at(-2)), "the banks differ").toBe(false);
  for (const clip of clips) {
    const peak = peakOf(new Int16Array(new Uint8Array(clip).buffer)) / 32768;
    expect(peak).toBeGreaterThan(0.2);
    expect(peak).toBeLessThan(0.99);
  }
});

test("the README links to every clip, and they are under 1 MB in all", () => {
  const readme = readFileSync(join(ROOT, "README.md"), "utf8");
  const paths = CLIPS.map((clip) => `docs/sounds/${clip}.ogg`);
  for (const path of paths) expect(readme).toContain(`(${path})`);
  expect(paths.reduce((sum, path) => sum + statSync(join(ROOT, path)).size, 0)).toBeLessThan(1e6);
});
