import fc from "fast-check";
import { expect, test } from "vitest";
import { OfflineSynth, renderPatch } from "../../scripts/control/offline";
import { Header, Waveform } from "../../scripts/engine/protocol";
import { Graph } from "../../scripts/graph/graph";
import { restoreGraph, storeGraph } from "../../scripts/graph/stored";
import { anyGraph } from "../support/arbitraries";
import { graphOf, largestDifference, pitchOf, RATE, renderLeft } from "../support/sound";

function play(build, frames, patch = {}) {
  const synth = new OfflineSynth({ graph: graphOf(build), amplitude: 1, ...patch });
  synth.trigger();
  return renderLeft(synth, frames);
}

function expectSamples(samples, ideal, tolerance = 1e-6) {
  expect(
    largestDifference(
      samples,
      samples.map((_, i) => ideal(i)),
    ),
  ).toBeLessThan(tolerance);
}

test("a phasor starts at 0 and puts out its phase before it advances, in either direction", () => {
  expect([...play((g) => g.phasor(RATE / 4), 5)]).toEqual([0, 0.25, 0.5, 0.75, 0]);
  expect([...play((g) => g.phasor(-RATE / 4), 3)]).toEqual([0, 0.75, 0.5]);
});

test("tanh, add and multiply are what they say", () => {
  const samples = play((g) => g.tanh(g.add(g.multiply(g.phasor(1), 8), -4)), RATE - 1);
  expectSamples(samples, (i) => Math.tanh((8 * i) / RATE - 4));
});

test("a signal that is read twice survives the reuse of buffers", () => {
  const samples = play((g) => {
    const phase = g.phasor(1);
    return g.multiply(g.add(g.cos(phase), g.multiply(phase, phase)), g.multiply(phase, 0.5));
  }, 1000);
  expectSamples(
    samples,
    (i) => ((Math.cos((2 * Math.PI * i) / RATE) + (i / RATE) ** 2) * i) / RATE / 2,
  );
});

test("an oscillator's frequency may be audio", () => {
  const samples = play((g) => g.oscillator(Waveform.Sine, g.multiply(g.phasor(1), 2000)), 24000);
  // The phase sums 24,000 frequencies, each rounded to 24 bits.
  expectSamples(samples, (i) => Math.sin((Math.PI * 2000 * i * (i - 1)) / RATE ** 2), 1e-5);
});

test("pitch includes detune", () => {
  expect(pitchOf(play((g) => g.cos(g.phasor(g.pitch())), 4800, { detune: 1200 }))).toBeCloseTo(
    880,
    2,
  );
});

test("a delay repeats its input, quieter by the feedback each time", () => {
  const samples = play((g) => g.delay(0.25, 100 / RATE, 0.5), 400);
  expectSamples(samples, (i) => [0, 0.25, 0.375, 0.4375][Math.floor(i / 100)]);
});

test("a moving delay is sized by the most that its time can be", () => {
  const chorus = graphOf((g) =>
    g.delay(g.gate(), g.add(0.02, g.multiply(g.cos(g.phasor(1)), 0.005))),
  );
  expect(chorus.compile().delaySeconds).toBeCloseTo(0.025);
  expect(graphOf((g) => g.delay(g.gate(), g.line("time"))).compile().delaySeconds).toBe(10);
});

test("a voice lasts through a gap until its echo has died away", () => {
  const graph = graphOf((g) => g.delay(g.multiply(g.oscillator(Waveform.Sine, 440), g.gate()), 1));
  const seconds = renderPatch({ graph, duration: 0.1 }).length / 2 / RATE;
  expect(seconds).toBeGreaterThan(1.1);
  expect(seconds).toBeLessThan(2.3);
});

test("a new graph starts its lines afresh, and drops ramps meant for the old one", () => {
  const synth = new OfflineSynth({ graph: graphOf((g) => g.line("a")), amplitude: 1 });
  synth.trigger();
  synth.ramp("a", 1, 0, 0.1);
  synth.set({ graph: graphOf((g) => g.line("b", 0.25)) });
  expect(renderLeft(synth, RATE).at(-1)).toBe(0.25);
  expect(() => synth.ramp("a", 1, 0)).toThrow(/one of b, frequency/);
});

test("a long chain needs few buffers, and unused signals no steps", () => {
  const graph = new Graph();
  let signal = graph.phasor(1);
  for (let i = 0; i < 1000; i++) signal = graph.tanh(signal);
  graph.output(signal);
  expect(graph.compile().words[Header.Buffers]).toBe(1);
  graph.output(graph.gate());
  expect(graph.compile().words).toEqual(graphOf((g) => g.gate()).compile().words);
});

test("any graph comes back from its stored form as the same program", () => {
  fc.assert(
    fc.property(anyGraph, (graph) => {
      expect(
        restoreGraph(storeGraph(graph), {
          recording: (same) => same,
          bank: (same) => same,
        }).compile(),
      ).toEqual(graph.compile());
    }),
    { seed: 3 },
  );
});

test("bad input under Node throws, and changes nothing", () => {
  const synth = new OfflineSynth();
  expect(() => synth.set({ amplitude: 0.1, cutoff: 3 })).toThrow(/"cutoff".*filter_cutoff/);
  expect(() => synth.noteOn("H2")).toThrow(/"H2"/);
  expect(() => new Graph().cos(new Graph().gate())).toThrow(/another graph/);
  expect(synth.controller.getSound().amplitude).toBe(0.5);
});
