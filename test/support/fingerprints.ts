import { rmSync } from "node:fs";
import { expect } from "vitest";
import { complaints } from "../../tools/project";
import { findGodot } from "../../tools/setup/godot";
import { attempt } from "../../tools/shell";
import { suiteProject } from "./godot-suite";

export function fingerprintsIn({ status, output }) {
  expect([status, complaints(output)], output.slice(-3000)).toEqual([0, []]);
  expect(output).toContain('"failures":[]');
  return output.match(/^SOUND .*$/gm);
}

/** In this machine's Godot, or in the one that `godot` starts. */
export async function fingerprintsHere(godot = undefined) {
  const project = suiteProject();
  const values = ["--headless", "--path", project, "--", "fingerprints", "Dummy"];
  const outcome = await attempt([...(godot ?? [await findGodot()]), ...values], {
    timeout: 900_000,
  });
  rmSync(project, { recursive: true });
  return fingerprintsIn(outcome);
}
