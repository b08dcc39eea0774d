import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../scripts/checks";
import { OfflineSynth } from "../../scripts/control/offline";
import { readPatch } from "../../scripts/formats/patch-file";
import { ADDON } from "../../tools/paths";
import { folderWith } from "../support/folders";

/** Far beyond any input that is read in linear time. It interrupts a regular expression too. */
const LIMIT_MS = 5000;
const PIECES = [
  ...'[]{}(),:;="\\&^\n -.e',
  ...[
    "nan",
    "inf",
    "null",
    "1e999",
    '"toString"',
    '"__proto__"',
    "Array[",
    "Object(",
    "[resource]",
  ],
  ...['SubResource("graph")', "graph = ", "script = 1\n", '"signals": ', "\uFEFF", "é", "\0"],
];

const folder = join(ADDON, "presets");
const presets = readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith(".tres"))
  .map((file) => readFileSync(join(folder, file), "utf8"));
const anyEdit = fc.record({
  place: fc
    .double({ min: 0, max: 1, noNaN: true })
    .chain((x) => fc.nat(1000).map((n) => (n + x) / 1001)),
  removed: fc.constantFrom(0, 0, 1, 5, 1e9),
  piece: fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((pieces) => pieces.join("")),
  repeats: fc.constantFrom(1, 1, 1, 50, 30000),
});

function damage(text, { place, removed, piece, repeats }) {
  const at = Math.floor(place * text.length);
  return text.slice(0, at) + piece.repeat(repeats) + text.slice(at + removed);
}

test("a damaged patch is read or clearly refused, in good time", () => {
  const path = join(folderWith(), "patch.tres");
  const counts = { read: 0, refused: 0 };
  const read = () => {
    try {
      const { duration: _, ...patch } = readPatch(path);
      new OfflineSynth(patch);
      counts.read++;
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      counts.refused++;
    }
  };
  const anyEdits = fc.array(anyEdit, { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.constantFrom(...presets), anyEdits, (preset, edits) => {
      writeFileSync(path, edits.reduce(damage, preset));
      runInNewContext("read()", { read }, { timeout: LIMIT_MS });
    }),
    { seed: 3, numRuns: 2000 },
  );
  expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(50);
});
