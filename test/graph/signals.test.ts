import { describe, expect, test, vi } from "vitest";
import { OfflineSynth, renderPatch } from "../../scripts/control/offline";
import { Curve, Waveform } from "../../scripts/engine/protocol";
import { restoreGraph, storeGraph } from "../../scripts/graph/stored";
import {
  ANALYSIS_FRAMES,
  aliasLevel,
  BIN_HERTZ,
  binNear,
  combinedLevel,
  decibels,
  spectrum,
} from "../../tools/spectrum";
import {
  clickOf,
  graphOf,
  largestDifference,
  pitchOf,
  playGraph as play,
  RATE,
  steadySpectrum,
} from "../support/sound";

const spectrumOf = (build, isWindowed) => steadySpectrum({ graph: graphOf(build) }, isWindowed);

describe.each([
  ["subtract", (g, x) => g.subtract(0.5, x), (x) => 0.5 - x],
  ["divide", (g, x) => g.divide(x, g.add(x, 1)), (x) => x / (x + 1)],
  ["divide by 0", (g, x) => g.divide(x, 0), () => 0],
  ["clamp", (g, x) => g.clamp(x, 0.2, 0.6), (x) => Math.min(Math.max(x, 0.2), 0.6)],
  ["abs", (g, x) => g.abs(g.add(x, -0.5)), (x) => Math.abs(x - 0.5)],
  ["mix", (g, x) => g.mix(0.5, -0.25, x), (x) => 0.5 - 0.75 * x],
  ["transpose", (g, x) => g.transpose(0.01, g.multiply(x, 79)), (x) => 0.01 * 2 ** ((79 * x) / 12)],
])("%s", (_name, build, ideal) => {
  test.each([
    ["audio", (g) => g.phasor(1), 2e-6],
    ["a line", (g) => g.envelope(1, 0, 1, 0), 1e-3],
  ])("is what it says, of %s", (_kind, rising, tolerance) => {
    const samples = play((g) => build(g, rising(g)), RATE - 1);
    expect(
      largestDifference(
        samples,
        samples.map((_, i) => ideal(i / RATE)),
      ),
    ).toBeLessThan(tolerance);
  });
});

test("an envelope's and a filter's settings may be audio", () => {
  const build = (wrap) => (g) =>
    g.filter(1, g.multiply(g.envelope(0, 0.05, wrap(g, 0.4), 0), 0.5), 500, wrap(g, 0.2));
  const [audio, constant] = [(g, x) => g.multiply(g.cos(0), x), (_g, x) => x].map((wrap) =>
    play(build(wrap), 9000).slice(1000),
  );
  expect(largestDifference(audio, constant)).toBeLessThan(1e-3);
});

test("an envelope may be exponential", () => {
  const samples = play((g) => g.envelope(0, 1, 0, 0, Curve.Exponential), RATE);
  expect(samples[96 + RATE / 4]).toBeCloseTo((0.001 ** 0.25 - 0.001) / 0.999, 3);
});

function bessel(order, x) {
  const points = Array.from({ length: 256 }, (_, i) => (2 * Math.PI * i) / 256);
  return points.reduce((sum, t) => sum + Math.cos(order * t - x * Math.sin(t)), 0) / 256;
}

describe("an oscillator", () => {
  test("with two operators stacked on it has the products of Bessel's values", () => {
    const [carrier, middle, top, index, topIndex] = [8001, 601, 37, 1.5, 0.8];
    const bins = spectrumOf((g) => {
      const operator = (bin, radians, phase) =>
        g.multiply(g.oscillator(Waveform.Sine, bin * BIN_HERTZ, phase), radians / (2 * Math.PI));
      return g.oscillator(
        Waveform.Sine,
        carrier * BIN_HERTZ,
        operator(middle, index, operator(top, topIndex, 0)),
      );
    });
    for (const n of [-2, -1, 0, 1, 2, 3]) {
      for (const m of [-2, 0, 1, 3]) {
        const ideal = Math.abs(bessel(n, index) * bessel(m, n * topIndex));
        expect(bins[carrier + n * middle + m * top] / 0.25).toBeCloseTo(ideal, 4);
      }
    }
  });

  test("starts at its phase", () => {
    const samples = play((g) => g.oscillator(Waveform.Sine, 100, 0.25), 480);
    expect(
      largestDifference(
        samples,
        samples.map((_, i) => Math.cos((2 * Math.PI * i) / 480)),
      ),
    ).toBeLessThan(1e-5);
  });

  test.each([(_g) => 0.25, (g) => g.multiply(g.cos(0), 0.25)])("has its pulse width", (width) => {
    const bins = spectrumOf((g) => g.oscillator(Waveform.Square, 601 * BIN_HERTZ, 0, width(g)));
    expect(bins[2 * 601] / 0.25).toBeCloseTo(2 / Math.PI, 3);
    expect(bins[4 * 601]).toBeLessThan(1e-5);
  });
});

describe("a wavetable", () => {
  test.each([4, 7, 600, 2048])("of %i samples passes through them", (length) => {
    const cycle = Array.from(
      { length },
      (_, i) =>
        0.1 +
        0.5 * Math.sin((2 * Math.PI * i) / length + 1) +
        0.2 * Math.cos((4 * Math.PI * i) / length),
    );
    const samples = play((g) => g.wavetable(cycle, 10), 4800);
    const ideal = samples.map(
      (_, i) =>
        0.1 +
        0.5 * Math.sin((2 * Math.PI * i) / 4800 + 1) +
        0.2 * Math.cos((4 * Math.PI * i) / 4800),
    );
    expect(largestDifference(samples, ideal)).toBeLessThan(1e-4);
  });

  test.each([55, 113, 440, 890, 1700, 3500, 4999])(
    "of one spike has every harmonic at %i Hz, and no aliases",
    (hertz) => {
      const bin = binNear(hertz);
      const spike = Array.from({ length: 1024 }, (_, i) => Number(i === 0));
      const bins = spectrumOf((g) => g.wavetable(spike, bin * BIN_HERTZ));
      for (let n = 1; n * hertz < 14000; n++)
        expect(decibels((bins[n * bin] * 512) / 0.25)).toBeCloseTo(0, 1);
      expect(decibels(aliasLevel(bins, bin) / bins[bin])).toBeLessThan(-80);
    },
  );

  test("makes no click as a sweep passes from level to level", () => {
    const cycle = Array.from({ length: 64 }, (_, i) => 0.5 * Math.cos((2 * Math.PI * 8 * i) / 64));
    const samples = play(
      (g) => g.wavetable(cycle, g.add(2800, g.multiply(g.envelope(2, 0, 1, 0), 1000))),
      ANALYSIS_FRAMES + 20000,
    );
    const bins = spectrum(samples.slice(20000), true);
    expect(decibels(combinedLevel(bins, (bin) => bin * BIN_HERTZ < 16000) / 0.5)).toBeLessThan(-90);
  });
});

describe("a sample", () => {
  const recording = (frames, left, right = left, more = {}) => ({
    sampleRate: RATE,
    samples: Float32Array.from({ length: 2 * frames }, (_, i) => (i % 2 ? right : left)(i >> 1)),
    ...more,
  });
  const sine = (i) => 0.5 * Math.sin((2 * Math.PI * i) / 200);

  test.each([0.37, 1, 1.03, 1.5, 9])(
    "loops with no click at its seam, at a speed of %f",
    (speed) => {
      const points = { loopStart: 330, loopEnd: 730 };
      const withJunk = recording(1000, (i) => (i < 730 ? sine(i) : 1), undefined, points);
      for (const source of [recording(400, sine), withJunk]) {
        const samples = play((g) => g.sample(source, speed, true), 9000).slice(20);
        expect(
          largestDifference(
            samples,
            samples.map((_, i) => sine((i + 20) * speed)),
          ),
        ).toBeLessThan(1e-4);
      }
    },
  );

  test("gives either channel, or their mean", () => {
    const source = recording(
      100,
      () => 0.2,
      () => 0.6,
    );
    for (const speed of [1, 2]) {
      const levels = [0, 1, -1].map(
        (side) => play((g) => g.sample(source, speed, false, side), 30)[25],
      );
      expect(largestDifference(levels, [0.2, 0.6, 0.4])).toBeLessThan(1e-4);
    }
  });

  test("an octave up does not alias", () => {
    const bin = 601;
    const harmonics = Array.from({ length: 50 }, (_, i) => i + 1);
    const saw = (i) =>
      harmonics.reduce(
        (sum, n) => sum + (0.3 * Math.sin((2 * Math.PI * n * bin * i) / ANALYSIS_FRAMES)) / n,
        0,
      );
    const source = recording(ANALYSIS_FRAMES, saw);
    const bins = spectrumOf((g) => g.sample(source, 2, true));
    expect(bins[2 * bin]).toBeCloseTo(0.3 * 0.25, 3);
    expect(decibels(aliasLevel(bins, 2 * bin) / bins[2 * bin])).toBeLessThan(-60);
  });

  test("that loops ends with its envelope", () => {
    const graph = graphOf((g) =>
      g.multiply(g.sample(recording(400, sine), 1, true), g.envelope(0, 0, 1, 0.1)),
    );
    expect(renderPatch({ graph, duration: 0.4 }).length / 2).toBe(RATE / 2);
  });
});

describe("a string", () => {
  const plucked = (hertz, decay, damping, frames) =>
    play((g) => g.string(g.multiply(g.envelope(0, 0, 0, 0), 0.3), hertz, decay, damping), frames);

  /** The phase and level of one frequency, over a window from `start`. */
  function probe(samples, hertz, start, length = 8192) {
    let [real, imaginary] = [0, 0];
    for (let i = start; i < start + length; i++) {
      const x = samples[i] * Math.sin((Math.PI * (i - start)) / length) ** 4;
      real += x * Math.cos((2 * Math.PI * hertz * i) / RATE);
      imaginary -= x * Math.sin((2 * Math.PI * hertz * i) / RATE);
    }
    return { phase: Math.atan2(imaginary, real), level: Math.hypot(real, imaginary) };
  }

  describe.each([0, 0.5, 1])("with damping %f", (damping) => {
    test.each([36, 48, 55, 69, 84, 91, 96])(
      "is in tune on note %i, falls 60 dB on time and has no DC",
      (note) => {
        const hertz = 440 * 2 ** ((note - 69) / 12);
        const samples = plucked(hertz, 2, damping, 40000);
        const [early, soon, late] = [4000, 8800, 28000].map((start) =>
          probe(samples, hertz, start),
        );
        const turns = (soon.phase - early.phase) / (2 * Math.PI);
        const cents = 1200 * Math.log2(1 + (10 * (turns - Math.round(turns))) / hertz);
        expect(Math.abs(cents)).toBeLessThan(2);
        expect(decibels(late.level / early.level)).toBeCloseTo(-15, 0);
        expect(probe(samples, 0, 12000).level / early.level).toBeLessThan(0.01);
      },
    );
  });

  test("loses its overtones the sooner the more it is damped", () => {
    const levels = [0, 0.4, 0.8].map(
      (damping) => probe(plucked(110, 2, damping, 20000), 110 * 9, 9600).level,
    );
    expect(levels[1]).toBeLessThan(0.9 * levels[0]);
    expect(levels[2]).toBeLessThan(0.3 * levels[1]);
  });

  test("glides without a click", () => {
    const samples = play((g) => {
      const burst = g.multiply(
        g.oscillator(Waveform.Sine, 110),
        g.multiply(g.envelope(0.05, 0.05, 0, 0), 0.05),
      );
      return g.string(burst, g.transpose(110, g.multiply(g.envelope(1, 0, 1, 0), 7)), 5, 0.8);
    }, 60000);
    expect(pitchOf(samples.slice(50000)) / (110 * 2 ** (7 / 12))).toBeCloseTo(1, 2);
    expect(clickOf(samples)).toBeLessThan(0.001);
  });
});

test("hold keeps a sample for its time", () => {
  const samples = play((g) => g.hold(g.phasor(1), 100), 4800);
  expect(
    largestDifference(
      samples,
      samples.map((_, i) => Math.floor(i / 480) / 100),
    ),
  ).toBeLessThan(1e-6);
});

test("random is drawn evenly for each note, and two of them differ", () => {
  const synth = new OfflineSynth({ amplitude: 1, graph: graphOf((g) => [g.random(), g.random()]) });
  const draws = Array.from({ length: 400 }, () => {
    synth.noteOn(60);
    return [...synth.render(600).slice(-2)];
  });
  for (const quarter of [0, 1, 2, 3])
    expect(draws.filter(([x]) => Math.floor(2 * x + 2) === quarter).length / 400).toBeCloseTo(
      0.25,
      1,
    );
  expect(Math.abs(draws.reduce((sum, [a, b]) => sum + a * b, 0) / 400)).toBeLessThan(0.05);
});

describe("lines and properties", () => {
  const valueNow = (synth) => synth.render(1000).at(-1);

  test("a line is a property, within its range, that outlasts a change of graph", () => {
    const graph = () => graphOf((g) => g.line("level", 0.1, 0, 0.5));
    const synth = new OfflineSynth({ amplitude: 1, graph: graph(), "lines/level": 0.25 });
    synth.trigger();
    expect(valueNow(synth)).toBe(0.25);
    synth.set({ "lines/level": 9 });
    expect(valueNow(synth)).toBe(0.5);
    synth.set({ graph: graph() });
    expect(valueNow(synth)).toBe(0.5);
    expect(() => synth.set({ "lines/other": 1 })).toThrow(/lines\/level/);
  });

  test("a saved line may have the name of a property that came later", () => {
    const stored = { version: 1, signals: [["line", "drive", 0]], output: [[0], [0]] };
    const graph = restoreGraph(stored);
    const synth = new OfflineSynth({ amplitude: 0.1, graph });
    synth.trigger();
    synth.ramp("drive", 5, 0);
    expect(valueNow(synth)).toBeCloseTo(0.5, 6);
    expect(storeGraph(graph)).toEqual(stored);
  });

  test("a graph follows the properties that it reads, and warns once of a ramp of another", () => {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    const synth = new OfflineSynth({
      amplitude: 1,
      sustain: 0.25,
      graph: graphOf((g) => g.property("sustain")),
    });
    synth.trigger();
    expect(valueNow(synth)).toBe(0.25);
    for (const name of ["sustain", "pan", "drive", "drive"]) synth.ramp(name, 0.75, 0);
    expect(valueNow(synth)).toBe(0.75);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("does not read drive")]]);
    warn.mockRestore();
    expect(() => graphOf((g) => g.property("arpeggio"))).toThrow(/one of waveform/);
  });
});
