import { describe, expect, test } from "vitest";
import { OfflineSynth, renderPatch } from "../../scripts/control/offline";
import { Waveform } from "../../scripts/engine/protocol";
import { channel, decibels } from "../../tools/spectrum";
import { BEAT, Player, songOf } from "../support/song";
import {
  around,
  clickOf,
  correlationOf,
  errorDecibels,
  graphOf,
  largestDifference,
  levelAt,
  peakOf,
  playGraph,
  RATE,
  renderLeft,
  rmsOf,
} from "../support/sound";

const sine = (g, hertz, level = 0.05) => g.multiply(g.oscillator(Waveform.Sine, hertz), level);
const burst = (g, source) => g.multiply(source, g.envelope(0, 0.01, 0, 0));
const noiseBurst = (g) => burst(g, g.multiply(g.oscillator(Waveform.WhiteNoise, 0), 0.5));

function gainAt(hertz, shape) {
  return decibels(
    levelAt(playGraph((g) => shape(g, sine(g, hertz)), RATE).subarray(RATE / 2), hertz) / 0.05,
  );
}

describe("resonators", () => {
  test.each([60, 1000, 15000])(
    "have their level at %d Hz, and half its power at the edge of their band",
    (hertz) => {
      const decay = 0.2;
      const shape = (g, x) => g.resonators(x, hertz / 2, [2], [4], [decay]);
      expect(gainAt(hertz, shape)).toBeCloseTo(decibels(4), 1);
      expect(
        Math.abs(
          gainAt(hertz + Math.log(1000) / (2 * Math.PI * decay), shape) - decibels(4 / Math.SQRT2),
        ),
      ).toBeLessThan(0.5);
    },
  );

  test("each fall 60 dB in their decay times the ring", () => {
    const samples = playGraph(
      (g) => g.resonators(noiseBurst(g), 1, [300, 2000, 30000], [9], [2, 1], 0.5),
      RATE,
    );
    const fall = (hertz) =>
      decibels(levelAt(around(samples, 0.1), hertz) / levelAt(around(samples, 0.35), hertz));
    expect([fall(300), fall(2000)].map(Math.round)).toEqual([15, 30]);
    expect(levelAt(around(samples, 0.1), RATE - 30000)).toBeLessThan(1e-6);
  });
});

test.each([
  [12, 1],
  [-12, 1],
  [6, 8],
  [0, 1],
])("an equalizer of %d dB and Q %d is the cookbook's", (gain, q) => {
  const [root, warped] = [10 ** (gain / 40), (hertz) => Math.tan((Math.PI * hertz) / RATE)];
  for (const hertz of [100, 700, 950, 1000, 1300, 9000]) {
    const w = warped(hertz) / warped(1000);
    const expected = decibels(
      Math.hypot(1 - w * w, (w * root) / q) / Math.hypot(1 - w * w, w / (root * q)),
    );
    expect(gainAt(hertz, (g, x) => g.equalizer(x, 1000, gain, q))).toBeCloseTo(expected, 1);
  }
});

describe("drift", () => {
  test("is smooth, fills its range, and turns at its rate", () => {
    const samples = playGraph((g) => g.multiply(g.drift(50), 0.5), 8 * RATE);
    const turns = samples.filter((_, i) => i % (RATE / 50) === 0);
    expect(peakOf(samples)).toBeLessThanOrEqual(0.5);
    expect(rmsOf(turns)).toBeCloseTo(0.5 / Math.sqrt(3), 1);
    expect(Math.abs(correlationOf(turns.slice(1), turns.slice(0, -1)))).toBeLessThan(0.15);
    expect(clickOf(samples)).toBeLessThan(5e-4);
  });

  test("is its own for each call and each seed", () => {
    const wander = (build, noise_seed) =>
      playGraph(build, 4 * RATE, { noise_seed, amplitude: 0.4 });
    const first = wander((g) => g.drift(100), 1);
    const second = wander((g) => g.add(g.multiply(g.drift(100), 0), g.drift(100)), 1);
    expect(wander((g) => g.drift(100), 1)).toEqual(first);
    for (const other of [second, wander((g) => g.drift(100), 2)])
      expect(Math.abs(correlationOf(first, other))).toBeLessThan(0.15);
  });
});

test("impulses come at their mean rate, with the gaps of a Poisson process", () => {
  const samples = playGraph((g) => g.impulses(200), 10 * RATE, { amplitude: 0.5 });
  const frames = [...samples.keys()].filter((i) => samples[i] !== 0);
  const longGaps = frames.filter((frame, i) => frame - frames[i - 1] > RATE / 200);
  expect(Math.abs(frames.length - 2000)).toBeLessThan(150);
  expect(longGaps.length / frames.length).toBeCloseTo(1 / Math.E, 1);
});

test.each([
  ["audio", (g) => g.phasor(1)],
  ["the time", (g) => g.time()],
])("a curve of %s goes through its points, in any order, and is level beyond them", (_, rising) => {
  const samples = playGraph((g) => g.curve(rising(g), [0.5, 0.9, 0.2, 0.1, 0.75, -0.6]), RATE - 1);
  const ideal = (x) =>
    x < 0.5 ? 0.1 + (0.8 * Math.max(x - 0.2, 0)) / 0.3 : 0.9 - 6 * Math.min(x - 0.5, 0.25);
  expect(
    largestDifference(
      samples,
      samples.map((_, i) => ideal(i / RATE)),
    ),
  ).toBeLessThan(2e-4);
});

describe("reverb", () => {
  const room = (decay, damping) => {
    const graph = graphOf((g) => {
      const x = noiseBurst(g);
      return [0, 1].map((side) =>
        g.filter(1, g.reverb(x, decay, damping, side), damping ? 20000 : 2000),
      );
    });
    return renderPatch({ graph, amplitude: 1, duration: 0.02 });
  };

  test.each([0.6, 3])("falls 60 dB in %d s, differs between its sides, and ends", (decay) => {
    const pairs = room(decay, 0);
    const level = (share) =>
      decibels(rmsOf(around(channel(pairs), 0.1 + share * decay, decay / 5)));
    expect(Math.abs(level(0.15) - level(0.65) - 30)).toBeLessThan(2.5);
    expect(Math.abs(correlationOf(channel(pairs, 0), channel(pairs, 1)))).toBeLessThan(0.2);
    expect(pairs.length / 2 / RATE).toBeLessThan(1.6 * decay + 0.4);
  });

  test("loses its highs sooner with more damping", () => {
    const highs = (damping) =>
      rmsOf(around(channel(room(2, damping)), 0.6).map((x, i, all) => x - (all[i - 1] ?? x)));
    expect(highs(1)).toBeLessThan(0.5 * highs(0.2));
  });
});

describe("sum_voices", () => {
  const note = (g) => g.multiply(sine(g, g.pitch(), 0.2), g.envelope(0.01, 0, 1, 0.05));
  const body = (g, x) => g.add(g.resonators(x, 1, [270, 450], [1], [0.4]), g.delay(x, 0.05, 0.5));
  const chord = (build, maxVoices = 4) => {
    const synth = new OfflineSynth({ graph: graphOf(build), amplitude: 1 }, { maxVoices });
    for (const [i, key] of [60, 64, 69].entries()) synth.playNote(key, 0.1, 1, 0.03 * i);
    return synth;
  };

  test("before a linear body sounds as that body in every voice does", () => {
    const [shared, each] = [(g) => body(g, g.sum_voices(note(g))), (g) => body(g, note(g))].map(
      (build) => renderLeft(chord(build), RATE),
    );
    expect(errorDecibels(shared, each)).toBeLessThan(-70);
  });

  test("gives a shaper the whole chord", () => {
    const dry = renderLeft(chord(note), RATE / 4);
    const driven = renderLeft(
      chord((g) => g.multiply(g.tanh(g.multiply(g.sum_voices(note(g)), 4)), 0.5)),
      RATE / 4,
    );
    expect(
      errorDecibels(
        driven,
        dry.map((x) => 0.5 * Math.tanh(4 * x)),
      ),
    ).toBeLessThan(-50);
  });

  test("rings on after the voices, and then ends", () => {
    const synth = chord((g) => body(g, g.sum_voices(note(g))));
    synth.render(0.3 * RATE);
    expect(peakOf(synth.render(RATE / 10))).toBeGreaterThan(0.005);
    expect(synth.isSounding()).toBe(true);
    synth.render(2 * RATE);
    expect(synth.isSounding()).toBe(false);
  });

  test("fades a stolen voice and a stop through the shared stage", () => {
    const synth = chord((g) => g.multiply(g.sum_voices(note(g)), 2), 1);
    const before = renderLeft(synth, 4000);
    synth.stop();
    const samples = Float32Array.of(...before, ...renderLeft(synth, 2000));
    expect(clickOf(samples)).toBeLessThan(0.005);
    expect(peakOf(samples.subarray(5500))).toBe(0);
  });

  test("runs once for each track of a song, which lasts until it has died away", () => {
    const patch = { graph: graphOf((g) => body(g, g.sum_voices(note(g)))), amplitude: 1 };
    const song = songOf(patch, (song) =>
      [60, 64, 69].map((key, i) => song.addNote(0, 0.06 * i, key, 0.2, 1)),
    );
    expect(
      errorDecibels(
        new Player(song).left(2 * BEAT),
        renderLeft(
          chord((g) => body(g, note(g))),
          RATE,
        ),
      ),
    ).toBeLessThan(-70);
  });

  test.each([
    [(g) => g.multiply(g.sum_voices(note(g)), g.velocity()), /velocity\(\) is a note's own signal/],
    [(g) => [g.sum_voices(note(g)), note(g)], /is a note's own signal/],
    [(g) => g.sum_voices(g.sum_voices(note(g))), /summed already/],
  ])("refuses what cannot run once: %#", (build, message) => {
    expect(() => graphOf(build)).toThrow(message);
  });
});
