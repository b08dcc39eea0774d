// Random patches, graphs and performances for property tests.

import fc from "fast-check";
import { expect, vi } from "vitest";
import { joined } from "../../scripts/control/bake";
import { Graph } from "../../scripts/graph/graph";
import { SIGNAL_TYPES } from "../../scripts/graph/signal-types";
import { isChoices, PARAMETERS } from "../../scripts/parameters/table";
import { bankOf } from "./soundfont";

const fraction = fc.integer({ min: 0, max: 1000 }).map((n) => n / 1000);

/** Over the whole range, and crowded towards its small end, where the usual values are. */
function anyValueOf({ values, initial }) {
  if (!values) return fc.boolean();
  if (typeof initial === "object") return fc.array(anyValueOf({ values }), { maxLength: 4 });
  if (isChoices(values)) return fc.nat(Object.keys(values.values).length - 1);
  const { min, max, sliderMax = max } = values;
  const lowest = Math.max(min, 0);
  return fc.oneof(
    fraction.map((x) => min + x * (sliderMax - min)),
    fraction.map((x) => lowest + x ** 6 * (sliderMax - lowest)),
  );
}

const anySound = fc.record(
  Object.fromEntries(PARAMETERS.map((each) => [each.name, anyValueOf(each)])),
  {
    requiredKeys: [],
  },
);

const RECORDING = {
  sampleRate: 11025,
  samples: Float32Array.from({ length: 600 }, (_, i) => Math.sin(i / 9)),
};
const BANK = bankOf([
  { loopMode: 1, pan: -200, cutoff: 9000, vibratoLfoToPitch: 50, release: -3000 },
  { coarseTune: 19 },
]);
const SPECTRA = [
  "60 0: 6",
  "40 0.01: 20 - 12 9 30; 40 0.03: 6 6 6; 80 0.01: 12; 80 0.03: -",
  `0 0: ${"3 ".repeat(16)}; 0 0.002: 50 0; 0 0.004: 9 9 9`,
];
const NUMBERS = [0, 0.003, 0.5, 1, -1, 220, 3000, 1e9];

/** A note's own signal is refused after a sum of voices, and the graph then goes without that call. */
function unlessAfterSum(call) {
  try {
    call();
  } catch (error) {
    if (!error.message.includes("sum_voices")) throw error;
  }
}

const CODES = [
  "(a, b) => Math.sin(a) * Math.cos(b)",
  "() => { const line = new Float32Array(300); let i = 0; return (a, b) => { const y = line[i]; line[i] = Math.tanh(a + b * y); i = (i + 1) % 300; return y + Math.random(); }; }",
];

/** Each pick makes one argument: mostly an earlier signal, and otherwise a number. */
function buildGraph(calls) {
  const graph = new Graph();
  const signals = [graph.line("x", 0.5)];
  for (const [name, picks] of calls) {
    const described = SIGNAL_TYPES[name].arguments.slice(0, name === "code" ? 3 : undefined);
    const values = described.map((argument, i) => {
      const pick = picks[i];
      if (argument.kind === "choice") return pick % Object.keys(argument.choices.values).length;
      if (name === "property") return ["decay", "filter_cutoff"][pick % 2];
      if (argument.kind === "code") return CODES[pick % CODES.length];
      if (argument.kind === "flag") return pick % 2 === 0;
      if (argument.kind === "list") return RECORDING.samples.slice(0, 2 + pick);
      if (argument.kind === "points") return RECORDING.samples.slice(pick, 2 + 3 * pick);
      if (argument.kind === "spectra") return SPECTRA[pick % SPECTRA.length];
      if (argument.name === "low") return -(pick % 2);
      if (argument.name === "high") return pick % 3;
      if (argument.kind === "name") return `line${pick % 2}`;
      if (argument.kind === "bank") return BANK;
      if (argument.name === "program") return 0;
      if (argument.kind === "recording") return RECORDING;
      if (argument.kind === "input" && pick % 3 > 0)
        return signals.at(-1 - (pick % signals.length));
      return argument.name === "seconds" ? (pick % 8) / 1000 : NUMBERS[pick % NUMBERS.length];
    });
    unlessAfterSum(() => signals.push(graph.call(name, values)));
  }
  graph.output(signals.at(-1));
  if (calls.length % 3 === 0) unlessAfterSum(() => graph.output(signals.at(-1), signals.at(-2)));
  return graph;
}

const anyCall = fc.tuple(
  fc.constantFrom(...Object.keys(SIGNAL_TYPES)),
  fc.array(fc.nat(23), { minLength: 9, maxLength: 9 }),
);
export const anyGraph = fc
  .array(anyCall, { minLength: 1, maxLength: 12, size: "max" })
  .map(buildGraph);

const note = fc.integer({ min: 20, max: 110 });
const soon = fraction.map((x) => x / 8);
const ramp = fc
  .constantFrom(...PARAMETERS.filter((each) => each.canRamp))
  .chain((each) => fc.tuple(fc.constant(each.name), anyValueOf(each), soon, soon));
const call = (name, ...values) => fc.tuple(fc.constant(name), fc.tuple(...values));

const anyAction = fc.oneof(
  { weight: 4, arbitrary: call("playNote", note, soon, fraction, soon) },
  { weight: 2, arbitrary: call("noteOn", note, fraction) },
  { weight: 3, arbitrary: call("set", anySound) },
  { weight: 2, arbitrary: fc.tuple(fc.constant("ramp"), ramp) },
  call("trigger", soon),
  call("noteOff"),
  call("stop"),
  call("set", fc.record({ graph: fc.option(anyGraph) })),
);

export const anyPerformance = fc.record({
  patch: fc
    .tuple(anySound, fc.option(anyGraph, { freq: 2 }))
    .map(([sound, graph]) => ({ ...sound, graph })),
  options: fc.record({
    sampleRate: fc.constantFrom(8000, 44100, 48000, 192000),
    maxVoices: fc.constantFrom(undefined, 1, 3),
  }),
  steps: fc.array(fc.tuple(anyAction, fc.nat(3000)), { minLength: 1, maxLength: 8 }),
});

/** Renders in calls whose sizes come from `splits`, in turn. */
export function perform(synth, steps, splits = [Infinity]) {
  const parts = [];
  // A random performance often ramps a property that its random graph does not read.
  const warn = vi.spyOn(console, "warn").mockImplementation((message) => {
    expect(message).toContain("its ramp is not heard");
  });
  synth.noteOn(60);
  for (const [[name, values], frames] of steps) {
    synth[name](...values);
    for (let left = frames; left > 0; left -= parts.at(-1).length / 2) {
      parts.push(synth.render(Math.min(left, splits[parts.length % splits.length])));
    }
  }
  warn.mockRestore();
  return joined(parts);
}
