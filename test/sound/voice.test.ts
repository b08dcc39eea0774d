import { describe, expect, test } from "vitest";
import { OfflineSynth, renderPatch } from "../../scripts/control/offline";
import { FilterMode, FilterSlope, Waveform } from "../../scripts/engine/protocol";
import {
  aliasLevel,
  BIN_HERTZ,
  binNear,
  channel,
  combinedLevel,
  decibels,
} from "../../tools/spectrum";
import {
  clickOf,
  FLAT,
  graphOf,
  largestDifference,
  peakOf,
  pitchOf,
  RATE,
  renderLeft,
  rmsOf,
  steadySpectrum,
  steadyTone,
} from "../support/sound";

const SAW = { waveform: Waveform.Sawtooth };
const LOWPASS = { filter_mode: FilterMode.Lowpass };

function stereo(patch, seconds) {
  const pairs = renderPatch({ ...FLAT, amplitude: 0.1, ...patch, duration: seconds });
  return [channel(pairs, 0), channel(pairs, 1)];
}

function correlation([left, right]) {
  return (
    left.reduce((sum, x, i) => sum + x * right[i], 0) / left.length / rmsOf(left) / rmsOf(right)
  );
}

describe("unison", () => {
  test.each([2, 3, 4, 5, 6, 7, 8])("%i copies are as loud as one, in each channel", (unison) => {
    const one = rmsOf(stereo(SAW, 4)[0]);
    for (const side of stereo({ ...SAW, unison }, 4))
      expect(Math.abs(decibels(rmsOf(side) / one))).toBeLessThan(0.5);
  });

  test.each([2, 3, 5, 8])("%i sines that are not detuned neither cancel nor pile up", (unison) => {
    const [left] = stereo({ unison, unison_detune: 0, unison_spread: 0 }, 1);
    expect(peakOf(left)).toBeCloseTo(0.1, 3);
  });

  test.each([0, 0.5, 1])(
    "a spread of %f gives the width of constant-power panning",
    (unison_spread) => {
      const pans = [-1, -0.5, 0, 0.5, 1].map((place) => place * unison_spread);
      const ideal = pans.reduce((sum, pan) => sum + Math.cos((Math.PI * pan) / 2), 0) / 5;
      expect(correlation(stereo({ ...SAW, unison: 5, unison_spread }, 4))).toBeCloseTo(ideal, 1);
    },
  );

  test("the copies lie evenly between the outermost two", () => {
    const bins = steadySpectrum(
      { frequency: 2000, unison: 5, unison_detune: 40, unison_spread: 0 },
      true,
    );
    for (const cents of [-40, -20, 0, 20, 40]) {
      const bin = Math.round((2000 * 2 ** (cents / 1200)) / BIN_HERTZ);
      expect(decibels((bins[bin] * Math.sqrt(5)) / 0.25)).toBeGreaterThan(-0.5);
    }
  });

  test("it does not alias", () => {
    const bins = steadySpectrum({ ...SAW, frequency: 4300, unison: 7, unison_detune: 10 }, true);
    const isStray = (bin) =>
      bin * BIN_HERTZ < 16000 && [1, 2, 3].every((n) => Math.abs(bin * BIN_HERTZ - n * 4300) > 150);
    expect(decibels(combinedLevel(bins, isStray) / combinedLevel(bins, () => true))).toBeLessThan(
      -80,
    );
  });

  test("the right channel is filtered and distorted as the left is", () => {
    const patch = {
      ...SAW,
      ...LOWPASS,
      filter_slope: 1,
      drive: 0.4,
      crush_bits: 9,
      crush_rate: 12000,
      osc2_level: 0.5,
    };
    const [left, right] = stereo({ ...patch, unison: 3, unison_spread: 1e-7 }, 0.2);
    expect(rmsOf(left.map((x, i) => x - right[i]))).toBeLessThan(1e-5);
    expect(peakOf(left)).toBeGreaterThan(0.05);
  });
});

describe("the other sources", () => {
  test("the second oscillator has its level, interval and shape, and does not alias", () => {
    const bin = binNear(1500);
    const bins = steadySpectrum({
      frequency: bin * BIN_HERTZ,
      osc2_level: 0.5,
      osc2_transpose: 12,
    });
    expect(bins[bin]).toBeCloseTo(0.25, 4);
    for (const n of [1, 2, 3])
      expect(bins[2 * n * bin]).toBeCloseTo((0.125 * 2) / (Math.PI * n), 3);
    expect(decibels(aliasLevel(bins, bin) / bins[2 * bin])).toBeLessThan(-80);
  });

  test("noise_level adds white noise", () => {
    const [plain, noisy] = [0, 0.4].map((noise_level) => steadyTone({ noise_level }));
    expect(rmsOf(noisy.map((x, i) => x - plain[i]))).toBeCloseTo((0.25 * 0.4) / Math.sqrt(3), 3);
  });

  test.each([50, 400])(
    "chip noise at %i Hz has two levels, and changes on half of 16 ticks a cycle",
    (frequency) => {
      const samples = steadyTone({ waveform: Waveform.ChipNoise, frequency }, 10 * RATE);
      expect([...new Set(samples)].sort()).toEqual([-0.25, 0.25]);
      const changes = samples.filter((x, i) => i > 0 && x !== samples[i - 1]).length;
      expect(changes / (10 * 16 * frequency)).toBeCloseTo(0.5, 1);
    },
  );
});

describe("the filter", () => {
  const gainAt = (frequency, patch) =>
    decibels((rmsOf(steadyTone({ ...patch, frequency, amplitude: 0.01 })) * Math.SQRT2) / 0.01);
  const warped = (hertz) => Math.tan((Math.PI * hertz) / RATE);

  test.each([250, 1000, 2000, 4000, 8000])("at 24 dB is Butterworth's at %i Hz", (hertz) => {
    const steep = { filter_cutoff: 1000, filter_slope: FilterSlope.TwentyFourDecibels };
    const w = warped(hertz) / warped(1000);
    expect(gainAt(hertz, { ...steep, ...LOWPASS })).toBeCloseTo(-10 * Math.log10(1 + w ** 8), 1);
    expect(gainAt(hertz, { ...steep, filter_mode: FilterMode.Highpass })).toBeCloseTo(
      -10 * Math.log10(1 + w ** -8),
      1,
    );
  });

  test("has the same resonance at both slopes", () => {
    const patch = { ...LOWPASS, filter_cutoff: 1000, filter_resonance: 1, filter_slope: 1 };
    expect(gainAt(1000, patch)).toBeCloseTo(decibels(20), 1);
  });

  test.each([
    [36, 1, { key_to_cutoff: 1 }, -2],
    [84, 1, { key_to_cutoff: 0.5 }, 1],
    [60, 1, { velocity_to_cutoff: 2 }, 2],
    [60, 0.25, { velocity_to_cutoff: -4 }, -1],
  ])(
    "follows note %i at velocity %f with %j by %i octaves",
    (note, velocity, tracking, octaves) => {
      const play = (patch) => {
        const synth = new OfflineSynth({ ...SAW, ...LOWPASS, filter_cutoff: 800, ...patch });
        synth.noteOn(note, velocity);
        return synth.render(4000);
      };
      expect(
        largestDifference(play(tracking), play({ filter_cutoff: 800 * 2 ** octaves })),
      ).toBeLessThan(1e-5);
    },
  );
});

test("velocity_to_fm scales all FM", () => {
  const play = (patch) => {
    const synth = new OfflineSynth(patch);
    synth.noteOn(60, 0.2);
    return synth.render(4000);
  };
  const scaled = play({ fm_depth: 2, mod_to_fm: 5, velocity_to_fm: 0.5 });
  expect(largestDifference(scaled, play({ fm_depth: 1.2, mod_to_fm: 3 }))).toBeLessThan(1e-5);
});

describe("distortion", () => {
  test.each([0.1, 0.5, 1])("a drive of %f keeps a sine's loudness", (drive) => {
    expect(decibels(rmsOf(steadyTone({ drive })) / rmsOf(steadyTone({})))).toBeCloseTo(0, 0);
  });

  test.each([131, 523, 1047])("half drive at %i Hz adds odd harmonics and no aliases", (hertz) => {
    const bin = binNear(hertz);
    const bins = steadySpectrum({ drive: 0.5, frequency: bin * BIN_HERTZ });
    expect(decibels(bins[3 * bin] / bins[bin])).toBeGreaterThan(-15);
    expect(decibels(aliasLevel(bins, bin) / bins[bin])).toBeLessThan(-60);
  });

  test("drive leaves no DC on a narrow pulse", () => {
    expect(
      steadySpectrum({
        waveform: Waveform.Square,
        pulse_width: 0.1,
        drive: 0.8,
        frequency: 601 * BIN_HERTZ,
      })[0],
    ).toBeLessThan(1e-3);
  });

  test.each([1, 3, 6])("%i bits leave that many doublings of levels", (crush_bits) => {
    const levels = [
      ...new Set(steadyTone({ crush_bits, frequency: 101, waveform: Waveform.Triangle })),
    ];
    expect(levels.length).toBe(2 ** crush_bits);
  });

  test("crush_rate holds each sample", () => {
    const [plain, held] = [0, 6000].map((crush_rate) => steadyTone({ crush_rate }, 800));
    expect(held).toEqual(held.map((_, i) => plain[i - (i % 8)]));
  });
});

describe("the arpeggio", () => {
  const semitonesOver = (patch, steps) => {
    const synth = new OfflineSynth({
      ...FLAT,
      arpeggio: [0, 4, -7.5],
      arpeggio_rate: 10,
      ...patch,
    });
    synth.noteOn(69);
    return Array.from(
      { length: steps },
      () => Math.round(1200 * Math.log2(pitchOf(renderLeft(synth, RATE / 10)) / 440)) / 100 + 0,
    );
  };

  test("loops, or stays on its last step", () => {
    expect(semitonesOver({}, 5)).toEqual([0, 4, -7.5, 0, 4]);
    expect(semitonesOver({ arpeggio_loops: false }, 5)).toEqual([0, 4, -7.5, -7.5, -7.5]);
  });

  test("steps on its frame after a minute, and starts over with each note", () => {
    const graph = graphOf((g) => g.multiply(g.pitch(), 1 / 1000));
    const synth = new OfflineSynth({ graph, amplitude: 1, arpeggio: [0, 12], arpeggio_rate: 7 });
    synth.noteOn(69);
    synth.render(60 * RATE);
    expect(renderLeft(synth, 8000).findIndex((x) => x > 0.5)).toBe(Math.ceil(RATE / 7));
    synth.noteOn(69);
    expect(synth.render(1)[0]).toBeCloseTo(0.44, 5);
  });

  test("refuses more than 64 steps, and steps that are no numbers", () => {
    expect(() => new OfflineSynth({ arpeggio: new Array(65).fill(0) })).toThrow(/length.*64/);
    expect(() => new OfflineSynth({ arpeggio: [0, NaN] })).toThrow(/item of arpeggio/);
  });
});

describe("legato", () => {
  function secondNote(overlaps) {
    const synth = new OfflineSynth({
      legato: true,
      glide: 0.4,
      attack: 0,
      decay: 0.05,
      sustain: 0.2,
      release: 1,
    });
    synth.noteOn(69);
    synth.render(RATE / 4);
    if (!overlaps) synth.noteOff();
    synth.noteOn(81);
    const samples = renderLeft(synth, 1000);
    return [pitchOf(samples), peakOf(samples)];
  }

  test("an overlapping note glides, and restarts no envelope", () => {
    const [hertz, peak] = secondNote(true);
    expect(hertz).toBeLessThan(455);
    expect(peak).toBeCloseTo(0.1, 3);
  });

  test("a detached note restarts them, and does not glide", () => {
    const [hertz, peak] = secondNote(false);
    expect(hertz).toBeCloseTo(880, 0);
    expect(peak).toBeGreaterThan(0.45);
  });
});

describe("variation", () => {
  function run(patch, options) {
    const synth = new OfflineSynth({ ...FLAT, variation: 1, ...patch }, options);
    return Array.from({ length: 100 }, () => {
      synth.playNote(69, 0.1);
      const samples = renderLeft(synth, 4850).slice(600, 4800);
      return [12 * Math.log2(pitchOf(samples) / 440), peakOf(samples)];
    });
  }

  test.each([{}, { maxVoices: 4 }])(
    "spreads pitch over ±2 semitones, and level a little: %j",
    (options) => {
      const notes = run({}, options);
      const [semitones, peaks] = [0, 1].map((column) => notes.map((note) => note[column]));
      expect(Math.max(...semitones)).toBeCloseTo(1.9, 0);
      expect(Math.min(...semitones)).toBeCloseTo(-1.9, 0);
      expect(peakOf(semitones)).toBeLessThan(2.01);
      expect(Math.min(...peaks) / Math.max(...peaks)).toBeCloseTo(0.66, 1);
    },
  );

  test("follows from noise_seed", () => {
    expect(run({ noise_seed: 3 })).toEqual(run({ noise_seed: 3 }));
    expect(run({ noise_seed: 3 })).not.toEqual(run({ noise_seed: 4 }));
  });
});

describe.each([
  ["unison", 1, 7],
  ["unison_detune", 0, 100, { unison: 3 }],
  ["unison_spread", 0, 1, { unison: 3 }],
  ["osc2_level", 0, 1],
  ["osc2_transpose", 0, 7, { osc2_level: 1 }],
  ["filter_slope", 0, 1],
  ["key_to_cutoff", 0, 1],
  ["velocity_to_cutoff", 0, 3],
  ["drive", 0, 0.3],
  ["variation", 0, 1],
])("%s from %f to %f", (name, low, high, others = {}) => {
  const patch = {
    ...FLAT,
    ...LOWPASS,
    filter_cutoff: 150,
    frequency: 110,
    osc2_waveform: 0,
    amplitude: 0.2,
    ...others,
  };

  test("and back makes no click, and is heard", () => {
    const [synth, still] = [0, 1].map(() => new OfflineSynth({ ...patch, [name]: low }));
    for (const each of [synth, still]) each.trigger(-1, 1);
    const parts = [high, low, low].flatMap((value) => {
      const part = [...synth.render(5000)];
      synth.set({ [name]: value });
      return part;
    });
    const pairs = Float32Array.from(parts).slice(2000);
    for (const side of [0, 1]) expect(clickOf(channel(pairs, side))).toBeLessThan(0.002);
    expect(largestDifference(pairs, still.render(15000).slice(2000))).toBeGreaterThan(0.005);
  });
});

test("unison can be ramped, and reads back as a whole number", () => {
  const synth = new OfflineSynth(FLAT);
  synth.trigger();
  synth.ramp("unison", 6, 0.1);
  const pairs = synth.render(2500);
  expect(synth.controller.getSound().unison).toBe(4);
  expect(largestDifference(channel(pairs, 0), channel(pairs, 1))).toBeGreaterThan(0.05);
});
