import { describe, expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { bandHertz } from "../../scripts/engine/tables";
import {
  ANALYSIS_FRAMES,
  aliasLevel,
  BIN_HERTZ,
  binNear,
  channel,
  combinedLevel,
  decibels,
  spectrum,
} from "../../tools/spectrum";
import {
  around,
  clickOf,
  correlationOf,
  errorDecibels,
  graphOf,
  levelAt,
  peakOf,
  pitchOf,
  playGraph,
  RATE,
  rmsOf,
} from "../support/sound";

const attenuationAt = (samples, hertz) => -decibels(levelAt(samples, hertz));

function expectNear(actual, expected, tolerance) {
  for (const [i, each] of expected.entries())
    expect(Math.abs(actual[i] - each), `${actual} against ${expected}`).toBeLessThan(tolerance);
}

describe("partials", () => {
  const dampedSines = (frames, hertz, modes) =>
    Float32Array.from({ length: frames }, (_, i) =>
      modes.reduce(
        (sum, [ratio, level, decay]) =>
          sum +
          level *
            1e-3 ** (decay ? i / RATE / decay : 0) *
            Math.sin((2 * Math.PI * hertz * ratio * i) / RATE),
        0,
      ),
    );
  const lists = (modes) => [0, 1, 2].map((part) => modes.map((mode) => mode[part]));

  test.each([
    [
      "a bar",
      440,
      [
        [1, 0.4, 2],
        [2.76, -0.2, 0.5],
        [5.4, 0.1, 0.05],
        [0.5, 0.1, 0],
      ],
    ],
    ["the lowest note", 20, [[1, 0.5, 3]]],
    ["512 modes", 41, Array.from({ length: 512 }, (_, i) => [1 + 0.93 * i, 0.0015, 0.2 + (i % 5)])],
  ])("are damped sines, for %s", (_, hertz, modes) => {
    const samples = playGraph((g) => g.partials(hertz, ...lists(modes)), 9600);
    expect(errorDecibels(samples, dampedSines(9600, hertz, modes))).toBeLessThan(-55);
  });

  test("past half the rate are silent, and do not alias", () => {
    const samples = playGraph((g) => g.partials(10000, [1, 2.5, 4.7], [0.3], [0]), 4800);
    expect(errorDecibels(samples, dampedSines(4800, 10000, [[1, 0.3, 0]]))).toBeLessThan(-60);
  });

  test("take their tilt and their ring", () => {
    const samples = playGraph((g) => g.partials(300, [1, 4], [0.4], [1], -3, 0.5), 9600);
    const expected = dampedSines(9600, 300, [
      [1, 0.4, 0.5],
      [4, 0.4 * 10 ** (-6 / 20), 0.5],
    ]);
    expect(errorDecibels(samples, expected)).toBeLessThan(-55);
  });

  test("scatter by up to 6 dB, anew for each note", () => {
    const synth = new OfflineSynth({
      amplitude: 1,
      graph: graphOf((g) => g.partials(500, [1], [0.1], [0], 0, 1, 1)),
    });
    const levels = Array.from({ length: 40 }, () => {
      synth.trigger();
      const level = decibels(levelAt(channel(synth.render(4800)).subarray(2400), 500) / 0.1);
      synth.stop();
      synth.render(4800);
      return level;
    });
    expectNear([Math.min(...levels), Math.max(...levels)], [-5.3, 5.3], 0.8);
  });

  test("start again without a click when a sounding voice is struck", () => {
    const synth = new OfflineSynth({
      amplitude: 1,
      graph: graphOf((g) => g.partials(100, [1], [0.5], [0])),
    });
    synth.trigger();
    const first = channel(synth.render(1080));
    synth.trigger();
    expect(Math.abs(first.at(-1))).toBeGreaterThan(0.45);
    expect(clickOf(Float32Array.of(...first, ...channel(synth.render(1000))))).toBeLessThan(0.02);
  });
});

describe.each([
  ["harmonics", (g, hz, text, tilt) => g.harmonics(hz, text, tilt)],
  ["overtones from a table", (g, hz, text, tilt) => g.overtones(hz, text, tilt)],
  ["overtones as sines", (g, hz, text, tilt) => g.overtones(hz, text, tilt, 1, 1e-15)],
])("%s", (_, source) => {
  const tone = (hertz, text, tilt = 0, frames = RATE) =>
    playGraph((g) => source(g, hertz, text, tilt), frames);

  test("have the levels of their spectrum", () => {
    const samples = tone(220, "57 0: 12 18 - 30");
    expectNear(
      [220, 440, 880].map((hertz) => attenuationAt(samples, hertz)),
      [12, 18, 30],
      0.1,
    );
    expect(attenuationAt(samples, 660)).toBeGreaterThan(90);
  });

  test("mix the powers of the two nearest notes, and keep those of the outermost beyond them", () => {
    const text = "57 0: 12 -; 81 0: - 12";
    expectNear(
      [440, 880].map((hertz) => attenuationAt(tone(440, text), hertz)),
      [15, 15],
      0.1,
    );
    expectNear(
      [attenuationAt(tone(110, text), 110), attenuationAt(tone(1760, text), 3520)],
      [12, 12],
      0.1,
    );
  });

  test("pass each spectrum at its time", () => {
    const samples = tone(1000, "60 0.1: 12 40; 60 0.4: 20 20; 60 0.8: 40 26");
    const at = (seconds) =>
      [1000, 2000].map((hertz) => attenuationAt(around(samples, seconds, 0.01), hertz));
    expectNear([0.05, 0.4, 0.8].flatMap(at), [12, 40, 20, 20, 40, 26], 0.6);
  });

  test("keep their power under a tilt", () => {
    const [flat, tilted] = [0, -6].map((tilt) => tone(200, "60 0: 20 20 20 20", tilt));
    expect(attenuationAt(tilted, 800) - attenuationAt(tilted, 200)).toBeCloseTo(12, 1);
    expect(rmsOf(tilted) / rmsOf(flat)).toBeCloseTo(1, 2);
  });

  test.each([110, 1245, 4186])("do not alias at %d Hz", (hertz) => {
    const sawtooth = Array.from(
      { length: 32 },
      (_, i) => 12 + decibels(i < 20 ? i + 1 : 22 * 2 ** ((i - 20) / 4)),
    );
    const bin = binNear(hertz);
    const bins = spectrum(tone(bin * BIN_HERTZ, `60 0: ${sawtooth.join(" ")}`, 0, ANALYSIS_FRAMES));
    expect(decibels(aliasLevel(bins, bin) / bins[bin])).toBeLessThan(-55);
  });
});

test("after the last spectrum, harmonics hold and overtones go on falling", () => {
  const text = "60 0: 10; 60 0.2: 20";
  const late = (build) => attenuationAt(around(playGraph(build, RATE), 0.6, 0.02), 1000);
  expectNear(
    [
      late((g) => g.harmonics(1000, text)),
      late((g) => g.overtones(1000, text)),
      late((g) => g.overtones(1000, text, 0, 2)),
      late((g) => g.overtones(1000, text, 0, 2, 1e-15)),
    ],
    [20, 40, 25, 25],
    0.3,
  );
});

test("a stiff string's overtones are stretched, and its first stays in tune", () => {
  const stiffness = 0.002;
  const samples = playGraph(
    (g) => g.overtones(200, `60 0: ${"26 ".repeat(12)}`, 0, 1, stiffness),
    RATE,
  );
  for (const n of [1, 5, 12])
    expect(
      attenuationAt(samples, 200 * n * Math.sqrt((1 + stiffness * n * n) / (1 + stiffness))),
    ).toBeCloseTo(26, 1);
});

describe("overtones that are rendered at lower rates", () => {
  const SPECTRA = `60 0: ${"26 ".repeat(8)}`;
  // A damping makes it the bank of sines, and does nothing while the note is held.
  const string = (g, hertz) => g.overtones(hertz, SPECTRA, 0, 1, 0, 0, 1);

  test.each([200, 420])("have no aliases at %d Hz, nor two octaves of bend later", (hertz) => {
    const bin = binNear(hertz);
    const rise = [0, bin * BIN_HERTZ, 2, bin * BIN_HERTZ, 2.2, 4 * bin * BIN_HERTZ];
    const samples = playGraph(
      (g) => string(g, g.curve(g.time(), rise)),
      3 * RATE + ANALYSIS_FRAMES,
    );
    const from = (seconds) => samples.subarray(seconds * RATE, seconds * RATE + ANALYSIS_FRAMES);
    // Against one overtone, whose level is -26 dB.
    expect(decibels(aliasLevel(spectrum(from(0.1)), bin)) + 26).toBeLessThan(-50);
    expect(decibels(aliasLevel(spectrum(from(3)), 4 * bin)) + 26).toBeLessThan(-50);
  });

  test("sound from the note's first frames", () => {
    const samples = playGraph((g) => string(g, 200), RATE);
    const period = RATE / 200;
    expect(
      errorDecibels(samples.subarray(0, period), samples.subarray(period, 2 * period)),
    ).toBeLessThan(-50);
  });
});

test("a damper takes the highs first, once the note is released", () => {
  const synth = new OfflineSynth({
    amplitude: 1,
    graph: graphOf((g) => g.overtones(500, "60 0: 20 - - 20", 0, 1, 0, 0, 40)),
  });
  synth.trigger(0.25);
  const samples = channel(synth.render(RATE));
  const at = (seconds) =>
    [500, 2000].map((hertz) => attenuationAt(around(samples, seconds, 0.02), hertz));
  expectNear([0.2, 0.5].flatMap(at), [20, 20, 25, 40], 0.4);
});

// A clamp that never acts hides the release's gain from the source, which then renders everything.
test.each([
  ["overtones", 1, (g) => g.overtones(110, "45 0: 12 20 28 36 44 52 60 60 60 60 60 60")],
  ["overtones", 1000, (g) => g.overtones(110, "45 0: 12 20 28 36 44 52 60 60 60 60 60 60")],
  ["noise bands", 1, (g) => g.noise_bands("60 0: 20 22 24 26 30 34 38 42 46 50 54 58 60 60 60 60")],
])("a release leaves out only inaudible %s, at a later gain of %d", (_name, gain, source) => {
  const render = (wrap) => {
    const graph = graphOf((g) => {
      const envelope = g.envelope(0, 0, 1, 1, 1);
      return g.multiply(g.multiply(wrap(g, source(g)), envelope), gain);
    });
    const synth = new OfflineSynth({ graph, amplitude: 1 / gain });
    synth.trigger(0.1);
    return channel(synth.render(1.2 * RATE));
  };
  const [short, whole] = [render((_, x) => x), render((g, x) => g.clamp(x, -100, 100))];
  const error = decibels(gain * rmsOf(short.map((x, i) => x - whole[i])));
  expect(error).toBeLessThan(-70);
  if (gain === 1) expect(error, "something is left out").toBeGreaterThan(-140);
});

test("beating swings an overtone's level by 3.6 dB to each side", () => {
  const samples = playGraph((g) => g.overtones(250, "60 0: - - - 12", 0, 1, 0, 20), 3 * RATE);
  const levels = Array.from({ length: 500 }, (_, i) =>
    attenuationAt(around(samples, 0.01 + i / 200, 0.004), 1000),
  );
  expectNear([Math.min(...levels), Math.max(...levels)], [8.4, 15.6], 0.3);
});

describe("harmonics", () => {
  const pure = (...rest) => playGraph((g) => g.harmonics(2000, "60 0: 6", 0, 1, ...rest), 2 * RATE);
  const centsOf = (samples) =>
    Array.from(
      { length: 190 },
      (_, i) => 1200 * Math.log2(pitchOf(around(samples, 0.02 + i / 100, 0.01)) / 2000),
    );

  test("have the depth and the rate of their vibrato", () => {
    const cents = centsOf(pure(30, 5));
    expectNear([Math.min(...cents), Math.max(...cents), levelAt(cents, 5, 100)], [-30, 30, 30], 1);
  });

  test("drift within their cents", () => {
    const widest = peakOf(centsOf(pure(0, 0, 10)));
    expect(widest).toBeGreaterThan(4);
    expect(widest).toBeLessThan(10.1);
  });

  test("shimmer by their share", () => {
    const [rough, smooth] = [pure(0, 0, 0, 0.1), pure()];
    // Straight lines between random values have two thirds of their power.
    expect(errorDecibels(rough, smooth)).toBeCloseTo(decibels(0.1 * Math.sqrt(2 / 3)), 0);
  });

  test("jitter makes the phase a random walk, which widens the line", () => {
    const skirts = (jitter) =>
      combinedLevel(
        spectrum(pure(0, 0, 0, 0, jitter).subarray(0, ANALYSIS_FRAMES), true),
        (bin) => Math.abs(bin * BIN_HERTZ - 2000) > 50,
      );
    expect(decibels(skirts(0.004) / skirts(0.001))).toBeCloseTo(12, 0);
  });

  test("a section is as loud as one player, and differs between the channels", () => {
    const graph = graphOf((g) => {
      const left = g.harmonics(880, "60 0: 20 20 20 20", 0, 6, 10, 5.5, 10);
      return [left, g.right_channel(left)];
    });
    const synth = new OfflineSynth({ graph, amplitude: 1 });
    synth.trigger();
    const pairs = synth.render(4 * RATE);
    const [left, right] = [0, 1].map((side) => channel(pairs, side));
    expectNear(
      [left, right].map((side) => decibels(rmsOf(side) / Math.sqrt(0.02))),
      [0, 0],
      1,
    );
    expect(correlationOf(left, right)).toBeLessThan(0.8);
  });

  test("lose the harmonics that a slide would take past half the rate", () => {
    const synth = new OfflineSynth({
      frequency: 500,
      amplitude: 1,
      graph: graphOf((g) => g.harmonics(g.pitch(), `60 0: ${"30 ".repeat(24)}`)),
    });
    const bin = binNear(3000);
    synth.trigger();
    synth.ramp("frequency", bin * BIN_HERTZ, 0.2);
    synth.render(RATE / 2);
    const bins = spectrum(channel(synth.render(ANALYSIS_FRAMES)), true);
    const between = combinedLevel(
      bins,
      (each) => Math.abs(each / bin - Math.round(each / bin)) > 0.01,
    );
    expect(decibels(between / bins[bin])).toBeLessThan(-40);
  });
});

describe("noise_bands", () => {
  const only = (band, attenuation) => `${"- ".repeat(band)}${attenuation}`;

  test.each([
    [2, 1],
    [8, 1],
    [8, 1.5],
    [14, 1],
  ])("band %d times %d has its power, at its frequency", (band, scale) => {
    const samples = playGraph(
      (g) => g.noise_bands(`60 0: ${only(band, 20)}`, scale),
      8 * ANALYSIS_FRAMES,
    );
    expect(Math.abs(decibels(rmsOf(samples) * Math.SQRT2) + 20)).toBeLessThan(0.6);
    const bins = spectrum(samples.subarray(0, ANALYSIS_FRAMES), true);
    const near = combinedLevel(
      bins,
      (bin) => Math.abs(Math.log2((bin * BIN_HERTZ) / (scale * bandHertz(band)))) < 0.5,
    );
    expect((near / combinedLevel(bins, () => true)) ** 2).toBeGreaterThan(0.88);
  });

  test("a falling band goes on falling, and a rising one stays", () => {
    const late = (from, to) =>
      -decibels(
        Math.SQRT2 *
          rmsOf(
            around(
              playGraph(
                (g) => g.noise_bands(`60 0: ${only(13, from)}; 60 0.5: ${only(13, to)}`),
                2 * RATE,
              ),
              1.5,
            ),
          ),
      );
    expectNear([late(20, 30), late(30, 20)], [50, 20], 1);
  });
});

test.each([
  ["", /0 lines/],
  ["60: 1 2", /cannot have the line "60: 1 2"/],
  ["60 0: 1 loud", /cannot have the line/],
  ["60 0: 1; 72 0.1: 1", /one line for each of its times/],
  [`60 0: ${"1 ".repeat(33)}`, /The limit is 32/],
])("the spectra %j are refused", (text, message) => {
  expect(() => graphOf((g) => g.harmonics(440, text))).toThrow(message);
});
