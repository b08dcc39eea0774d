import { readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { OfflineSynth, renderPatch } from "../../scripts/control/offline";
import { renderSequence, Sequence } from "../../scripts/control/offline-sequence";
import { Waveform } from "../../scripts/engine/protocol";
import { restoreGraph, storeGraph } from "../../scripts/graph/stored";
import {
  graphOf,
  largestDifference,
  levelAt,
  peakOf,
  pitchOf,
  playGraph,
  RATE,
  renderLeft,
} from "../support/sound";

const [FM, LADDER, WAVEGUIDE, BYTEBEAT] = [
  ...readFileSync(new URL("../../docs/code.md", import.meta.url), "utf8").matchAll(
    /```js\n(.*?)```/gs,
  ),
].map(([, source]) => source);
const settled = (build) =>
  playGraph((g) => g.multiply(build(g), 0.25), RATE)
    .subarray(RATE / 2)
    .map((x) => 4 * x);

describe("the docs' examples", () => {
  test("feedback FM has the harmonics of Kepler's equation, 2 J_n(nb) / nb", () => {
    const bessel = (n, x) =>
      Array.from({ length: 64 }, (_, i) => (Math.PI * (i + 0.5)) / 64).reduce(
        (sum, t) => sum + Math.cos(n * t - x * Math.sin(t)) / 64,
        0,
      );
    const tone = settled((g) => g.code(FM, [100, 0.6]));
    for (const n of [1, 2, 3, 4])
      expect(levelAt(tone, 100 * n)).toBeCloseTo((2 * bessel(n, 0.6 * n)) / (0.6 * n), 2);
  });

  test("the ladder is four one-pole filters, and its feedback lowers the pass band by 1 + resonance", () => {
    const gain = (hz, resonance) =>
      levelAt(
        settled((g) => g.code(LADDER, [g.oscillator(Waveform.Sine, hz), 1000, resonance])),
        hz,
      );
    const pole = Math.exp((-2 * Math.PI * 1000) / RATE);
    for (const hz of [200, 1000, 4000]) {
      const power =
        (1 - pole) ** 2 / (1 - 2 * pole * Math.cos((2 * Math.PI * hz) / RATE) + pole ** 2);
      expect(gain(hz, 0) / power ** 2).toBeCloseTo(1, 2);
    }
    expect(gain(20, 3)).toBeCloseTo(1 / 4, 2);
    expect(gain(1000, 3.5)).toBeGreaterThan(4 * gain(20, 3.5));
  });

  test("the waveguide speaks at its pitch with odd harmonics, and not on a weak breath", () => {
    const blown = (breath) => settled((g) => g.code(WAVEGUIDE, [200, breath]));
    const [tone, hz] = [blown(0.8), pitchOf(blown(0.8))];
    expect(Math.abs(hz - 200)).toBeLessThan(1.5);
    expect(levelAt(tone, 3 * hz)).toBeGreaterThan(5 * levelAt(tone, 2 * hz));
    expect(levelAt(blown(0.3), hz)).toBeLessThan(0.001);
  });

  test("bytebeat gives its formula's bytes", () => {
    const expected = Float32Array.from({ length: RATE }, (_, i) => {
      const t = Math.floor(i / 6);
      return ((t * (42 & (t >> 10))) % 256) / 256 - 0.5;
    });
    expect(
      largestDifference(
        playGraph((g) => g.code(BYTEBEAT), RATE),
        expected,
      ),
    ).toBe(0);
  });
});

describe("a code signal", () => {
  const counter = () => {
    let count = 0;
    return () => ++count / 1024;
  };

  test("takes a function, and is stored as its text in version 3", () => {
    const stored = storeGraph(graphOf((g) => g.code((a, b) => a - b, [g.line("x", 0.75), 0.25])));
    expect([stored.version, stored.signals[1].slice(2)]).toEqual([3, [[0], 0.25]]);
    const synth = new OfflineSynth({ graph: restoreGraph(stored, {}), amplitude: 1 });
    synth.trigger();
    expect(renderLeft(synth, 1)[0]).toBe(0.5);
  });

  test("has state of its own in each voice, which each note starts afresh", () => {
    const graph = graphOf((g) => g.multiply(g.code(counter), g.gate()));
    const synth = new OfflineSynth({ graph, amplitude: 1 }, { maxVoices: 4 });
    for (let round = 0; round < 2; round++) {
      synth.noteOn(60);
      expect(renderLeft(synth, 10)[9] * 1024).toBe(10);
      synth.noteOn(64);
      expect(renderLeft(synth, 5)[4] * 1024).toBe(15 + 5);
      synth.noteOff();
      synth.render(4800);
    }
  });

  test("follows a line in each frame of its ramp, and after it", () => {
    const synth = new OfflineSynth({
      graph: graphOf((g) => g.code("(x) => x * x", [g.line("x", 0)])),
      amplitude: 1,
    });
    synth.trigger();
    synth.render(100);
    synth.ramp("x", 0.5, 0.01);
    const expected = Float32Array.from(
      { length: 3000 },
      (_, i) => (0.5 * Math.min(i / 480, 1)) ** 2,
    );
    expect(largestDifference(renderLeft(synth, 3000), expected)).toBeLessThan(1e-7);
  });

  test("runs after sum_voices, and in a song", () => {
    const graph = graphOf((g) => g.code("(x) => x * x", [g.sumVoices(g.multiply(g.gate(), 0.25))]));
    const song = new Sequence();
    song.addPattern(song.addTrack({ graph, amplitude: 1 }), 0, "C4 [C4 E4]", 1);
    const samples = renderSequence(song);
    expect(samples[2 * 0.75 * RATE] / samples[2 * 0.25 * RATE]).toBeCloseTo(4, 3);
  });

  test("keeps a voice going for as long as its arrays could hold an echo", () => {
    const echo =
      "() => { const line = new Float32Array(24000); let i = 0; return (x) => { const y = line[i]; line[i] = x; i = (i + 1) % 24000; return y; }; }";
    const graph = graphOf((g) => g.code(echo, [g.envelope(0, 0.01, 0, 0)]));
    expect(peakOf(renderPatch({ graph, duration: 0.02 }).subarray(2 * 24000))).toBeGreaterThan(0.1);
  });

  test.each(["0 / 0", "1 / 0"])("that gives %s silences its own voice, with one warning", (bad) => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const graph = graphOf((g) =>
      g.multiply(g.add(0.125, g.code(`(hz) => hz > 300 ? ${bad} : 0.125`, [g.pitch()])), g.gate()),
    );
    const synth = new OfflineSynth({ graph, amplitude: 1 }, { maxVoices: 4 });
    for (const note of [48, 72, 76]) synth.noteOn(note);
    expect(renderLeft(synth, 4800).every(Number.isFinite)).toBe(true);
    expect(renderLeft(synth, 1)[0]).toBe(0.25);
    synth.noteOff();
    synth.render(4800);
    for (const note of [48, 50, 52]) synth.noteOn(note);
    expect(renderLeft(synth, 1)[0]).toBe(0.75);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("NaN or infinity")]]);
    warn.mockRestore();
  });

  test("has an even Math.random, which follows the seed", () => {
    const draws = (noise_seed) =>
      playGraph((g) => g.code("() => Math.random() / 2"), 20000, { noise_seed });
    const bins = [0, 0, 0, 0];
    for (const x of draws(1)) bins[Math.floor(8 * x)]++;
    for (const count of bins) expect(Math.abs(count - 5000)).toBeLessThan(300);
    expect(draws(1)).toEqual(draws(1));
    expect(draws(1)).not.toEqual(draws(2));
  });
});

const DOUBLINGS = Array.from(
  { length: 40 },
  (_, i) => `const f${i + 1} = () => { f${i}(); f${i}(); };`,
).join("");

test.each([
  ["(x) => {\n  return x +;\n}", /^Line 2, column 13: Unexpected token/],
  ["(x) => x * gain", /^Line 1, column 12: gain is not defined/],
  ["() => { while (true) {} }", /known bound/],
  ["(x) => { for (let i = 0; i < x; i++) {} return 0; }", /known bound/],
  ["() => { for (let i = 0; i < 4; i++) i = 0; return 0; }", /known bound/],
  ["() => { for (let i = 0; i < 4; i--) {} return 0; }", /known bound/],
  ["() => { for (let i = 1e17; i <= 1e17; i++) {} return 0; }", /known bound/],
  ["() => { for (let i = 0; i < 1e9; i++) {} return 0; }", /too much work/],
  [
    "() => { let y = 0; for (let i = 0; i < 60; i++) for (let j = 0; j < 60; j++) y++; return y; }",
    /too much work/,
  ],
  ["function f(x) { return f(x); }", /cannot call itself/],
  [`() => { const f0 = () => {}; ${DOUBLINGS} f40(); return 0; }`, /too large|too deeply/],
  ["() => { const a = new Float32Array(1e6); return () => 0; }", /arrays are too long/],
  ["(rate) => { const a = new Float32Array(rate); return () => 0; }", /whole number/],
  [`() => ${"(".repeat(5000)}1${")".repeat(5000)}`, /too deeply/],
  [`(x) => x${"()".repeat(5000)}`, /too deeply/],
  [`() => 1${" ".repeat(20000)}`, /too long/],
  ["() => process.exit(1)", /process.exit is not supported/],
  ["() => Math.constructor(1)", /not supported/],
  ["() => 'text'", /not supported/],
  ["() => 1; throw 1", /one function/],
  ["(x) => { if (x) return 1; }", /may give nothing/],
  ["(x) => { let on = true; on = x; return on; }", /must stay one/],
  ["(x) => (x > 0) === 1", /two numbers or two booleans/],
  ["(x) => { const y = 1; y = x; return y; }", /cannot be changed/],
  ["(x) => { { const z = x; const x = 1; } return 0; }", /before its declaration/],
  ["(a, b, c, d, e, f, g, h, i, j) => 0", /too many inputs/],
])("refusal %#", (source, message) => {
  expect(() => graphOf((g) => g.code(source))).toThrow(message);
});

test("more inputs than parameters are refused", () => {
  expect(() => graphOf((g) => g.code("(x) => x", [1, 2]))).toThrow(/1 parameters, and was given 2/);
});
