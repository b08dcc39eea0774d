// A SoundFont's voice, against the formulas of SoundFont 2.04.

import { describe, expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { renderSequence } from "../../scripts/control/offline-sequence";
import {
  ANALYSIS_FRAMES,
  BIN_HERTZ,
  channel,
  combinedLevel,
  decibels,
  spectrum,
} from "../../tools/spectrum";
import { control, off, on, read } from "../support/midi";
import { clickOf, largestDifference, peakOf, pitchOf, RATE, rmsOf } from "../support/sound";
import { bankOf, cents, LEVEL, SINE, timecents } from "../support/soundfont";

const LOOPED = { loopMode: 1 };
const cut = (samples, from, to) => samples.slice(Math.round(from * RATE), Math.round(to * RATE));
const at = (samples, seconds) => samples[Math.round(seconds * RATE)];

function synthOf(zones, options) {
  const { duration: _, ...patch } = bankOf([zones].flat(), options).getPatch(0);
  return new OfflineSynth(patch, { maxVoices: 4 });
}

function play(
  zones,
  { key = 69, velocity = 127, held = 2, seconds = 1, side = 0, ...options } = {},
) {
  const synth = synthOf(zones, options);
  synth.playNote(key, held, velocity / 127);
  return channel(synth.render(seconds * RATE), side);
}

const FULL = at(play(LOOPED, { sample: LEVEL }), 0.5);
/** The gain over time, against that of a plain zone. */
const gains = (zone, options) =>
  play(
    [zone].flat().map((each) => ({ ...LOOPED, ...each })),
    { sample: LEVEL, ...options },
  ).map((x) => x / FULL);
const steadyDecibels = (zone, options) => decibels(at(gains(zone, options), 0.5));
const pitch = (zone, options) => pitchOf(cut(play({ ...LOOPED, ...zone }, options), 0.1, 0.9));

/** These messages on a channel of a song, dry. A tick is 1/192 of a second. */
function song(zones, messages, options) {
  const sequence = read(...messages);
  return renderSequence(
    Object.assign(sequence, {
      bank: bankOf([zones].flat(), options),
      reverb: 0,
      ...options?.settings,
    }),
  );
}

describe("pitch", () => {
  test.each([
    [{}, {}, 440],
    [{}, { key: 81 }, 880],
    [{}, { key: 69.5 }, 440 * 2 ** (0.5 / 12)],
    [{ coarseTune: -12, fineTune: 50 }, {}, 220 * 2 ** (50 / 1200)],
    [{ rootKey: 57 }, {}, 880],
    [{ scaleTuning: 50 }, { key: 93 }, 880],
    [{ key: 57 }, { key: 100 }, 220],
    [{}, { sample: { ...SINE, cents: -30 } }, 440 * 2 ** (-30 / 1200)],
    [{ coarseTune: 5 }, { presetZone: { coarseTune: 7, rootKey: 10 } }, 880],
  ])("case %#", (zone, options, hertz) => expect(pitch(zone, options)).toBeCloseTo(hertz, 1));
});

describe("level", () => {
  test("velocity goes with its square, and an attenuation counts for 0.4 of itself", () => {
    expect(steadyDecibels({}, { velocity: 32 })).toBeCloseTo(2 * decibels(32 / 127), 2);
    expect(steadyDecibels({ velocity: 64 })).toBeCloseTo(2 * decibels(64 / 127), 2);
    expect(steadyDecibels({ attenuation: 100 }, { presetZone: { attenuation: 150 } })).toBeCloseTo(
      -10,
      2,
    );
  });

  test("a stereo pair keeps its sides apart", () => {
    const pair = [
      { ...LOOPED, pan: -500 },
      { ...LOOPED, pan: 500, coarseTune: 12 },
    ];
    expect([0, 1].map((side) => Math.round(pitchOf(cut(play(pair, { side }), 0.1, 0.9))))).toEqual([
      440, 880,
    ]);
    expect(steadyDecibels({ pan: -500 })).toBeCloseTo(3.01, 2);
  });

  test("zones sound within their keys and velocities, and add up where they overlap", () => {
    const zones = [
      { keys: [60, 70], velocities: [0, 127], velocity: 127 },
      { keys: [70, 80], velocities: [100, 127], velocity: 127 },
    ];
    const count = (key, velocity, presetZone) =>
      Math.round(at(gains(zones, { key, velocity, presetZone }), 0.5));
    expect([59, 60, 70, 80, 81].map((key) => count(key, 100))).toEqual([0, 1, 2, 1, 0]);
    expect([count(70, 99), count(70, 100, { keys: [0, 69] })]).toEqual([1, 0]);
  });

  test("24-bit samples keep their lowest bits", () => {
    const sample = { ...LEVEL, samples: Array(1100).fill(2 ** -20) };
    expect(steadyDecibels({}, { sample, bits: 24 })).toBeCloseTo(decibels(2 ** -19), 2);
    expect(peakOf(gains({}, { sample, bits: 16 }))).toBe(0);
  });
});

describe("envelopes and LFOs", () => {
  test("the volume's envelope rises in a line, and falls in decibels", () => {
    const [delay, attack, hold] = [0.1, 0.2, 0.1].map(timecents);
    const zone = {
      delay,
      attack,
      hold,
      decay: timecents(0.96),
      sustain: 200,
      release: timecents(0.48),
    };
    const heard = gains(zone, { held: 0.8, seconds: 1.5 });
    expect(at(heard, 0.095)).toBe(0);
    expect(at(heard, 0.2)).toBeCloseTo(0.5, 2);
    for (const [seconds, level] of [
      [0.35, 0],
      [0.5, -10],
      [0.7, -20],
      [0.9, -40],
    ])
      expect(decibels(at(heard, seconds))).toBeCloseTo(level, 0);
    expect(peakOf(cut(heard, 1.2, 1.5))).toBe(0);
  });

  test("a higher key shortens the decay", () => {
    const zone = { decay: timecents(4.8), sustain: 960, keyToDecay: 100 };
    expect([60, 72].map((key) => Math.round(steadyDecibels(zone, { key })))).toEqual([-10, -20]);
  });

  test("the second envelope moves the pitch", () => {
    const zone = {
      ...LOOPED,
      modEnvToPitch: 1200,
      modHold: timecents(0.3),
      modDecay: timecents(0.1),
      modSustain: 500,
    };
    expect(pitchOf(cut(play(zone), 0.05, 0.25))).toBeCloseTo(880, 0);
    expect(pitchOf(cut(play(zone), 0.5, 0.9))).toBeCloseTo(440 * Math.SQRT2, 0);
  });

  test("an LFO waits, and then rises first", () => {
    const heard = gains({ modLfoToVolume: 60, modLfoRate: cents(2), modLfoDelay: timecents(0.2) });
    for (const [seconds, level] of [
      [0.15, 0],
      [0.2625, 3],
      [0.325, 6],
      [0.575, -6],
    ])
      expect(decibels(at(heard, seconds))).toBeCloseTo(level, 0);
    const vibrato = play({ ...LOOPED, vibratoLfoToPitch: 200, vibratoLfoRate: cents(1) });
    expect(1200 * Math.log2(pitchOf(cut(vibrato, 0.115, 0.135)) / 440)).toBeCloseTo(100, -1);
  });
});

test("the filter is a two-pole lowpass, and a resonance is paid for with half its height", () => {
  const level = (zone) =>
    decibels(rmsOf(cut(play({ ...LOOPED, ...zone }), 0.5, 1)) / rmsOf(cut(play(LOOPED), 0.5, 1)));
  expect(level({ cutoff: cents(440) })).toBeCloseTo(-3.01, 1);
  expect(level({ cutoff: cents(110) })).toBeCloseTo(-24.1, 1);
  expect(level({ cutoff: cents(440), resonance: 120 })).toBeCloseTo(12 - 3.01 - 6, 1);
  expect(level({ cutoff: cents(110), modEnvToCutoff: 2400 })).toBeCloseTo(-3.01, 1);
});

describe("loops and addresses", () => {
  const secondsOf = (samples) => samples.findLastIndex((x) => Math.abs(x) > 0.1 * FULL) / RATE;

  test("a sample with no loop plays once, between its offsets", () => {
    expect(secondsOf(play({}, { sample: LEVEL }))).toBeCloseTo(1100 / 44000, 3.5);
    expect(secondsOf(play({ startOffset: 200, endOffset: -300 }, { sample: LEVEL }))).toBeCloseTo(
      600 / 44000,
      3.5,
    );
  });

  test("mode 3 leaves its loop on release, and mode 1 stays in it", () => {
    const heard = (loopMode) =>
      secondsOf(play({ loopMode, release: timecents(100) }, { sample: LEVEL, held: 0.5 }));
    expect(heard(3)).toBeGreaterThan(0.5);
    expect(heard(3)).toBeLessThan(0.5 + 1100 / 44000);
    expect(heard(1)).toBeGreaterThan(0.99);
  });

  test("the seam has no click, at any pitch", () => {
    for (const key of [45, 69, 76]) {
      const heard = cut(play(LOOPED, { key }), 0.1, 1);
      expect(clickOf(heard)).toBeLessThan(
        1.2 * peakOf(heard) * ((2 * Math.PI * pitchOf(heard)) / RATE) ** 2,
      );
    }
  });

  test("offsets cannot reach outside the sample", () => {
    const wild = {
      startCoarseOffset: -9,
      endCoarseOffset: 9,
      loopStartCoarseOffset: -9,
      loopEndCoarseOffset: 9,
    };
    expect(largestDifference(cut(gains(wild), 0.1, 1), Array(0.9 * RATE).fill(1))).toBeLessThan(
      1e-3,
    );
  });
});

test("what a higher note pushes past half the rate does not fold back", () => {
  const samples = Array.from(
    { length: 1100 },
    (_, i) => 0.25 * Math.sin((2 * Math.PI * i) / 100) + 0.25 * Math.sin(2 * Math.PI * 0.3 * i),
  );
  for (const key of [85, 88, 93, 100]) {
    const heard = play(LOOPED, { key, seconds: 2, sample: { ...SINE, samples } }).slice(
      -ANALYSIS_FRAMES,
    );
    const bins = spectrum(heard, true);
    const hertz = 440 * 2 ** ((key - 69) / 12);
    const others = combinedLevel(
      bins,
      (bin) => Math.abs(bin * BIN_HERTZ - hertz) > 20 && bin * BIN_HERTZ < 16000,
    );
    expect(decibels(others / combinedLevel(bins, () => true))).toBeLessThan(-50);
  }
});

test.each([74, 76, 81, 88, 94, 101])(
  "a bright sample on key %i keeps its harmonics' levels, and adds nothing between them",
  (key) => {
    const harmonics = [1, 2, 3, 5, 8, 13, 21, 34];
    const samples = Array.from({ length: 1100 }, (_, i) =>
      harmonics.reduce((sum, n) => sum + 0.1 * Math.sin((2 * Math.PI * n * i) / 100), 0),
    );
    const zone = { ...LOOPED, fineTune: 50 };
    const heard = play(zone, { key, seconds: 2, sample: { ...SINE, samples } });
    const bins = spectrum(heard.slice(-ANALYSIS_FRAMES), true);
    const hertz = 440 * 2 ** ((key - 68.5) / 12);
    const isNear = (bin, n) => Math.abs(bin * BIN_HERTZ - n * hertz) < 20;
    const levelOf = (n) => decibels(combinedLevel(bins, (bin) => isNear(bin, n)));
    for (const n of harmonics.filter((each) => each * hertz < 14000))
      expect(Math.abs(levelOf(n) - levelOf(1)), `harmonic ${n}`).toBeLessThan(0.3);
    const others = combinedLevel(
      bins,
      (bin) => bin * BIN_HERTZ < 16000 && !harmonics.some((n) => isNear(bin, n)),
    );
    expect(decibels(others) - levelOf(1)).toBeLessThan(-65);
  },
);

describe("modulators", () => {
  test("a file's own replaces a default, and a preset's adds to it", () => {
    const velocity = (amount) => ({ modulators: [[0x0502, "attenuation", amount]] });
    expect(steadyDecibels(velocity(0), { velocity: 32 })).toBeCloseTo(0, 3);
    expect(steadyDecibels(velocity(240), { velocity: 32, presetZone: velocity(240) })).toBeCloseTo(
      decibels(32 / 127),
      2,
    );
  });

  test.each([
    ["linear", 0x0003, 96 / 127],
    ["reversed", 0x0103, 31 / 127],
    ["bipolar", 0x0203, 0.5],
    ["concave", 0x0403, (-40 / 96) * Math.log10(31 / 127)],
    ["convex", 0x0803, 1 + (40 / 96) * Math.log10(96 / 127)],
    ["a switch", 0x0c03, 1],
  ])("a source that is %s", (_, source, share) =>
    expect(steadyDecibels({ modulators: [[source, "attenuation", 200]] }, { key: 96 })).toBeCloseTo(
      -20 * share,
      1,
    ),
  );

  test("any controller of a song moves a note that is held", () => {
    const zone = { ...LOOPED, modulators: [[0x80 | 74, "fineTune", 1200]] };
    const heard = channel(
      song(zone, [control(0, 74, 0), on(0, 69), control(96, 74, 127), off(96, 69)]),
    );
    expect([pitchOf(cut(heard, 0.1, 0.4)), pitchOf(cut(heard, 0.6, 0.9))].map(Math.round)).toEqual([
      440, 880,
    ]);
  });

  test("the pitch wheel bends once, by its range", () => {
    const range = [control(0, 101, 0), control(0, 100, 0), control(0, 6, 12)];
    const heard = channel(song(LOOPED, [...range, [0, 0xe0, 0, 0], on(0, 69), off(96, 69)]));
    expect(pitchOf(cut(heard, 0.1, 0.4))).toBeCloseTo(220, 1);
  });
});

test("a drum cuts those of its exclusive class, and no others", () => {
  const open = (exclusiveClass) => {
    const zones = [
      { ...LOOPED, keys: [46, 46], pan: -500, exclusiveClass },
      { ...LOOPED, keys: [42, 42], pan: 500, exclusiveClass: 1 },
    ];
    return at(
      channel(
        song(zones, [on(0, 46, 100, 9), on(48, 42, 100, 9), off(120, 46, 9), off(0, 42, 9)], {
          sample: LEVEL,
        }),
      ),
      0.7,
    );
  };
  expect(open(2)).toBeGreaterThan(0.01);
  expect(Math.abs(open(1))).toBeLessThan(1e-6);
});

test("a zone's reverb send adds to its channel's", () => {
  const tail = (reverb, controller) =>
    rmsOf(
      cut(
        channel(
          song({ ...LOOPED, reverb }, [control(0, 91, controller), on(0, 69), off(48, 69)], {
            settings: { reverb: 1 },
          }),
        ),
        0.4,
        0.8,
      ),
    );
  expect(tail(400, 0) / tail(200, 0)).toBeCloseTo(2, 2);
  expect(tail(200, 60)).toBeGreaterThan(1.2 * tail(200, 0));
});
