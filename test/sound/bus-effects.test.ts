import { expect, test } from "vitest";
import { Effect } from "../../scripts/control/offline-effect";
import { BUS_EFFECTS } from "../../scripts/instruments/bus-effects";
import { channel } from "../../tools/spectrum";
import { around, graphOf, largestDifference, levelAt, peakOf, RATE, rmsOf } from "../support/sound";

const stereo = (seconds, wave) =>
  Float32Array.from({ length: 2 * seconds * RATE }, (_, i) => wave((i >> 1) / RATE));
const sine = (hz) => (t) => 0.2 * Math.sin(2 * Math.PI * hz * t);
const through = (name, samples, lines = {}) =>
  channel(new Effect({ graph: graphOf(BUS_EFFECTS[name]), ...lines }).process(samples));
const gain = (name, hz, lines) => levelAt(through(name, stereo(1, sine(hz)), lines), hz) / 0.2;
const BURST = stereo(6, (t) => (t < 0.05 ? sine(700)(t) + sine(2310)(t) : 0));

test("an effect has no latency and no limiter, mixes linearly, and passes sound with no graph", () => {
  const samples = Float32Array.from({ length: 3000 }, (_, i) => 3 * Math.sin(i * i));
  expect(new Effect().process(samples)).toEqual(samples);
  const graph = graphOf((g) => [g.input(1), g.input()]);
  const [left, right] = new Effect({ graph, mix: 0.25 }).process(Float32Array.of(4, 8));
  expect([left, right]).toEqual([0.75 * 4 + 0.25 * 8, 0.75 * 8 + 0.25 * 6]);
  expect(() => new Effect({ graph, mx: 1 })).toThrow('Did you mean "mix"');
});

test.each(Object.keys(BUS_EFFECTS))("%s dies away, and each of its sliders is heard", (name) => {
  const plain = through(name, BURST);
  expect(peakOf(plain)).toBeLessThan(1);
  expect(peakOf(around(plain, 5.9))).toBeLessThan(1e-4);
  for (const { name: line, range } of graphOf(BUS_EFFECTS[name]).compile().lines.values())
    expect(
      largestDifference(through(name, BURST, { [`lines/${line}`]: range.max }), plain),
      line,
    ).toBeGreaterThan(1e-3);
});

test("the radio keeps the band of speech, and water and a wall the lows", () => {
  for (const hz of [100, 10000]) expect(gain("radio", hz)).toBeLessThan(0.02 * gain("radio", 1200));
  for (const name of ["underwater", "wall"])
    expect(gain(name, 4000)).toBeLessThan(0.03 * gain(name, 100));
  expect(gain("wall", 4000, { "lines/opening": 1 })).toBeCloseTo(1, 3);
});

test("the robot turns a tone into its two side bands", () => {
  const out = through("robot", stereo(1, sine(1000)), { "lines/metal": 0 });
  expect([945, 1000, 1055].map((hz) => Math.round(100 * levelAt(out, hz)))).toEqual([10, 0, 10]);
});

test("the tape's echoes come on time, and each is duller", () => {
  const out = through("tape_echo", BURST, { "lines/wow": 0 });
  const dullness = (seconds) =>
    levelAt(around(out, seconds, 0.05), 700) / levelAt(around(out, seconds, 0.05), 2310);
  expect(out.findIndex((x, i) => i > 0.1 * RATE && Math.abs(x) > 1e-4) / RATE).toBeCloseTo(0.3, 3);
  expect(dullness(0.625)).toBeGreaterThan(1.1 * dullness(0.325));
});

test("the hall falls by 60 dB in its time", () => {
  const out = through("hall", BURST, { "lines/damping": 0 });
  const fall = 20 * Math.log10(rmsOf(around(out, 0.6, 0.4)) / rmsOf(around(out, 1.8, 0.4)));
  expect(Math.abs(fall - 30)).toBeLessThan(4);
});
