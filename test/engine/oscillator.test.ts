import { describe, expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { Waveform } from "../../scripts/engine/protocol";
import {
  ANALYSIS_FRAMES,
  aliasLevel,
  BIN_HERTZ,
  binNear,
  combinedLevel,
  decibels,
  spectrum,
} from "../../tools/spectrum";
import { FLAT, peakOf, pitchOf, renderLeft, steadySpectrum, steadyTone } from "../support/sound";

const pulse = (width) => [
  `a pulse of width ${width}`,
  { waveform: Waveform.Square, pulse_width: width },
  (n) => (4 * Math.abs(Math.sin(Math.PI * n * width))) / (Math.PI * n),
];

/** Each with the Fourier series of its ideal shape. */
const SHAPES = [
  ["a sawtooth", { waveform: Waveform.Sawtooth }, (n) => 2 / (Math.PI * n)],
  ["a triangle", { waveform: Waveform.Triangle }, (n) => (n % 2) * (8 / (Math.PI * n) ** 2)],
  ...[0.5, 0.25, 0.1, 0.01, 0.99].map(pulse),
];
const FUNDAMENTALS = [21, 110, 440, 1000, 2093, 3300, 4010, 4600, 4999];

describe("pitch", () => {
  test.each([8000, 22050, 44100, 48000, 96000, 192000])("A4 is 440 Hz at %i Hz", (sampleRate) => {
    const synth = new OfflineSynth(FLAT, { sampleRate });
    synth.noteOn("A4");
    expect(pitchOf(renderLeft(synth, sampleRate), sampleRate)).toBeCloseTo(440, 2);
  });

  test("fractional notes and detune follow equal temperament", () => {
    const synth = new OfflineSynth({ ...FLAT, detune: -700 });
    synth.noteOn(60.5);
    expect(pitchOf(renderLeft(synth, 48000))).toBeCloseTo(440 * 2 ** (-15.5 / 12), 2);
  });

  test("a frequency above half the sample rate does not fold back", () => {
    const bins = steadySpectrum({ frequency: 47000, waveform: Waveform.Sawtooth });
    expect(combinedLevel(bins, () => true)).toBeLessThan(1e-4);
  });

  test("a glide is straight in pitch and ends on time", () => {
    const synth = new OfflineSynth({ ...FLAT, glide: 1 });
    synth.noteOn(69);
    synth.render(4800);
    synth.noteOn(93);
    const samples = renderLeft(synth, 52800);
    expect(pitchOf(samples.slice(23760, 24240)) / 880).toBeCloseTo(1, 2);
    expect(pitchOf(samples.slice(48000))).toBeCloseTo(1760, 1);
  });
});

describe.each(SHAPES)("%s", (_name, patch, idealLevel) => {
  test.each(FUNDAMENTALS)("at %i Hz has ideal harmonics and no aliases", (hertz) => {
    const bin = binNear(hertz);
    const bins = steadySpectrum({ ...patch, frequency: bin * BIN_HERTZ });
    expect(decibels(aliasLevel(bins, bin) / bins[bin])).toBeLessThan(
      [0.01, 0.99].includes(patch.pulse_width) ? -90 : -100,
    );
    expect(bins[0]).toBeLessThan(1e-5);
    for (let n = 1; n * bin * BIN_HERTZ <= 15000; n++) {
      const ideal = 0.25 * idealLevel(n);
      if (ideal > 1e-9) expect(Math.abs(decibels(bins[n * bin] / ideal))).toBeLessThan(1);
      else expect(bins[n * bin]).toBeLessThan(1e-6);
    }
  });

  /** All below 16 kHz that lies outside the bands which the harmonics of a moving pitch sweep. */
  function strayDecibels(samples, lowHertz, highHertz) {
    const bins = spectrum(samples, true);
    const isNear = (bin, n) =>
      bin * BIN_HERTZ > n * lowHertz - 100 && bin * BIN_HERTZ < n * highHertz + 100;
    const isStray = (bin) => bin * BIN_HERTZ < 16000 && ![1, 2, 3, 4].some((n) => isNear(bin, n));
    return decibels(combinedLevel(bins, isStray) / combinedLevel(bins, (bin) => isNear(bin, 1)));
  }

  test("stays as clean under vibrato", () => {
    const samples = steadyTone({ ...patch, frequency: 4300, lfo_to_pitch: 0.5, lfo_rate: 6 });
    expect(strayDecibels(samples, 4300 * 2 ** (-0.5 / 12), 4300 * 2 ** (0.5 / 12))).toBeLessThan(
      -80,
    );
  });

  test("stays as clean in a glide", () => {
    const synth = new OfflineSynth({
      ...FLAT,
      ...patch,
      amplitude: 0.25,
      frequency: 4000,
      glide: 1.4,
    });
    synth.trigger();
    synth.render(4800);
    synth.set({ frequency: 4500 });
    expect(strayDecibels(renderLeft(synth, ANALYSIS_FRAMES), 4000, 4500)).toBeLessThan(-80);
  });
});

test.each([21, 997, 15001])("a sine at %i Hz has distortion and noise under -100 dB", (hertz) => {
  const bin = binNear(hertz);
  const bins = steadySpectrum({ frequency: bin * BIN_HERTZ });
  expect(bins[bin]).toBeCloseTo(0.25, 6);
  expect(decibels(combinedLevel(bins, (other) => other !== bin) / bins[bin])).toBeLessThan(-100);
});

describe("FM", () => {
  function bessel(order, x) {
    const steps = 512;
    const terms = Array.from({ length: steps }, (_, i) => {
      const angle = (Math.PI * (i + 0.5)) / steps;
      return Math.cos(order * angle - x * Math.sin(angle));
    });
    return terms.reduce((a, b) => a + b) / steps;
  }

  test.each([0.5, 2.404826, 7])("sidebands at index %f have Bessel levels", (index) => {
    const bins = steadySpectrum({
      frequency: 8192 * BIN_HERTZ,
      fm_multiple: 1 / 32,
      fm_depth: index,
    });
    for (let order = -10; order <= 10; order++) {
      expect(bins[8192 + 256 * order]).toBeCloseTo(0.25 * Math.abs(bessel(order, index)), 5);
    }
  });

  test("the second envelope's reach adds to the index", () => {
    const patch = { frequency: 8192 * BIN_HERTZ, fm_multiple: 1 / 32, fm_depth: 1 };
    const bins = steadySpectrum({ ...patch, mod_sustain: 0.5, mod_to_fm: 4 });
    expect(bins[8192 + 256]).toBeCloseTo(0.25 * Math.abs(bessel(1, 3)), 5);
  });
});

describe("noise", () => {
  const COLOURS = [
    ["white", Waveform.WhiteNoise, 0],
    ["pink", Waveform.PinkNoise, -3.01],
    ["brown", Waveform.BrownNoise, -6.02],
  ];

  describe.each([44100, 96000])("at %i Hz", (sampleRate) => {
    test.each(COLOURS)("%s noise has its slope in every octave", (_name, waveform, slope) => {
      const size = 2 ** 20;
      const bins = spectrum(steadyTone({ waveform }, size, { sampleRate }), true);
      const density = (low) => {
        const inOctave = (bin) =>
          (bin * sampleRate) / size >= low && (bin * sampleRate) / size < 2 * low;
        return decibels(combinedLevel(bins, inOctave) / Math.sqrt(low));
      };
      const levels = [100, 200, 400, 800, 1600, 3200, 6400].map(density);
      for (const [octave, level] of levels.entries()) {
        expect(Math.abs(level - levels[3] - slope * (octave - 3))).toBeLessThan(1);
      }
    });

    test.each(COLOURS)("%s noise peaks near full scale", (_name, waveform) => {
      const peak = 4 * peakOf(steadyTone({ waveform }, 2 ** 18, { sampleRate }));
      expect(peak).toBeGreaterThan(0.8);
      expect(peak).toBeLessThan(1.4);
    });
  });

  test("a seed decides the samples", () => {
    const noise = (noise_seed) => steadyTone({ waveform: Waveform.WhiteNoise, noise_seed }, 4096);
    expect(noise(2 ** 32 - 2)).toEqual(noise(2 ** 32 - 2));
    const [a, b] = [noise(0), noise(1)];
    const dot = (x, y) => x.reduce((sum, sample, i) => sum + sample * y[i], 0);
    expect(Math.abs(dot(a, b) / dot(a, a))).toBeLessThan(0.06);
  });
});
