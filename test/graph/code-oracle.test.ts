// The text of a `code` signal is plain JavaScript, so Node says what it should give.

import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { InputError } from "../../scripts/checks";
import { Effect } from "../../scripts/control/offline-effect";
import { MATH_FUNCTIONS } from "../../scripts/graph/code/operators";
import { anyProgram, INPUTS } from "../support/programs";
import { graphOf, RATE } from "../support/sound";

/** An effect has no level and no limiter, so it gives a program's results as they are. */
function ours(source, inputs = INPUTS) {
  const graph = graphOf((g) => g.code(source, [g.input(0), g.input(1), g.line("steady", 0.75)]));
  return [...new Effect({ graph }).process(inputs).filter((_, i) => i % 2 === 0)];
}

function nodes(source, inputs = INPUTS) {
  const frame = new Function(`"use strict"; return ${source}`)()(RATE);
  return Array.from(
    { length: inputs.length / 2 },
    (_, i) => Math.fround(frame(inputs[2 * i], inputs[2 * i + 1], 0.75)) + 0,
  );
}

test("random programs give Node's results, bit for bit", () => {
  fc.assert(
    fc.property(anyProgram, (source) => void expect(ours(source)).toEqual(nodes(source))),
    { seed: 30, numRuns: 1000 },
  );
});

test.each([...MATH_FUNCTIONS.keys()].filter((name) => name !== "random"))(
  "Math.%s is Node's",
  (name) => {
    const values = [0, -0, 0.5, -0.5, 1, -1, 0.3, 2.5, -2.5, 7, 1e10, -1e-5];
    const inputs = Float32Array.from(values.flatMap((a) => values.flatMap((b) => [a, b])));
    const call = `Math.${name}(${["x / c * c", "y"].slice(0, MATH_FUNCTIONS.get(name)[1])})`;
    const source = `() => (x, y, c) => { const r = ${call}; return r !== r ? 123 : Math.max(Math.min(r, 1e6), -1e6); }`;
    const expected = nodes(source, inputs);
    for (const [i, value] of ours(source, inputs).entries())
      expect(Math.abs(value - expected[i])).toBeLessThanOrEqual(2e-7 * Math.abs(expected[i]));
  },
);

test("a damaged program is refused with its line, or runs and gives finite numbers", () => {
  const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
  const pieces = fc.constantFrom(
    "",
    "(",
    ")",
    "{",
    "}",
    "=>",
    "++",
    "x",
    "list",
    "own",
    "=",
    ";",
    ",",
    "1e9",
    "-",
    "return",
    "`",
    "/",
    "...",
    "?.",
    "[",
    "#",
    "class",
    "async",
    "new ",
    "\\",
  );
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), pieces), { minLength: 1, maxLength: 2 });
  let runs = 0;
  const property = fc.property(anyProgram, edits, (program, changes) => {
    const tokens = program.split(/\b/);
    for (const [at, count, piece] of changes) tokens.splice(at % tokens.length, count, piece);
    try {
      expect(ours(tokens.join("")).every(Number.isFinite)).toBe(true);
      runs++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toMatch(/^Line \d+, column \d+: |parameters/);
    }
  });
  fc.assert(property, { seed: 30, numRuns: 4000 });
  expect(runs).toBeGreaterThan(100);
  warn.mockRestore();
});
