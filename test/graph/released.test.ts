// Users' copies of natural presets are graphs of these signals, so each must keep its sound.

import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { SIGNAL_TYPES } from "../../scripts/graph/signal-types";
import { FORMAT_2_PATCHES, referenceSound } from "../support/format-2-signals";
import { errorDecibels } from "../support/sound";

test("every signal of graph format 2 has a reference sound", () => {
  const names = Object.entries(SIGNAL_TYPES).flatMap(([name, { since }]) =>
    since === 2 ? name : [],
  );
  expect(
    Object.keys(FORMAT_2_PATCHES)
      .filter((name) => !name.includes("-"))
      .sort(),
  ).toEqual(names.sort());
});

test.each(Object.keys(FORMAT_2_PATCHES))("%s sounds as it was released", (name) => {
  const bytes = readFileSync(new URL(`../fixtures/format-2/signals/${name}.f32`, import.meta.url));
  const released = new Float32Array(new Uint8Array(bytes).buffer);
  expect(errorDecibels(referenceSound(FORMAT_2_PATCHES[name]), released)).toBeLessThan(-80);
});
