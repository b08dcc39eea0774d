import { describe, expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { Curve, Waveform } from "../../scripts/engine/protocol";
import { FLAT, peakOf, pitchOf, RATE, renderLeft } from "../support/sound";

/** A sine at a quarter of the rate is ±1 on each odd frame, which lays the envelope bare. */
const PROBE = { frequency: RATE / 4, amplitude: 1 };
const ADSR = { ...PROBE, attack: 0.1, decay: 0.2, sustain: 0.25, release: 0.3 };

function expectLevels(samples, ideal, tolerance) {
  let error = 0;
  for (let i = 1; i < samples.length; i += 2)
    error = Math.max(error, Math.abs(Math.abs(samples[i]) - ideal(i / RATE)));
  expect(error).toBeLessThan(tolerance);
}

describe.each([
  ["linear", Curve.Linear, (x) => x, 1e-6],
  ["exponential", Curve.Exponential, (x) => (1 - 0.001 ** x) / 0.999, 2e-3],
])("a %s envelope", (_name, envelope_curve, shape, tolerance) => {
  const stage = (from, to, x) => from + (to - from) * shape(Math.min(x, 1));

  test("follows its stages, scaled by velocity, and ends on its frame", () => {
    const synth = new OfflineSynth({ ...ADSR, envelope_curve });
    synth.trigger(0.5, 0.5);
    const level = (t) => {
      if (t < 0.1) return stage(0, 1, t / 0.1);
      return t < 0.5 ? stage(1, 0.25, (t - 0.1) / 0.2) : stage(0.25, 0, (t - 0.5) / 0.3);
    };
    expectLevels(renderLeft(synth, 0.8 * RATE - 1), (t) => 0.5 * level(t), tolerance);
    expect(synth.isSounding()).toBe(true);
    synth.render(1);
    expect(synth.isSounding()).toBe(false);
  });

  test("releases and attacks again from its present level", () => {
    const synth = new OfflineSynth({ ...ADSR, envelope_curve });
    synth.trigger(0.02);
    synth.trigger(-1, 1, 0.05);
    const released = stage(0, 1, 0.2);
    const level = (t) => {
      if (t < 0.02) return stage(0, 1, t / 0.1);
      if (t < 0.05) return stage(released, 0, (t - 0.02) / 0.3);
      return stage(stage(released, 0, 0.1), 1, (t - 0.05) / 0.1);
    };
    expectLevels(renderLeft(synth, 0.15 * RATE), level, tolerance);
  });
});

test("a release that is shortened on the way ends sooner", () => {
  const synth = new OfflineSynth({ ...FLAT, release: 60 });
  synth.trigger(0.1);
  synth.render(RATE);
  synth.set({ release: 0.1 });
  synth.render(0.1 * RATE);
  expect(synth.isSounding()).toBe(false);
});

test("the second envelope moves the pitch in semitones", () => {
  const synth = new OfflineSynth({ ...FLAT, mod_decay: 0.05, mod_sustain: 0.5, mod_to_pitch: 24 });
  synth.trigger();
  synth.render(4800);
  expect(pitchOf(renderLeft(synth, 4800))).toBeCloseTo(880, 1);
});

describe("the LFO", () => {
  test("dips the level by its depth, at its rate", () => {
    const synth = new OfflineSynth({ ...FLAT, ...PROBE, lfo_rate: 3, lfo_to_amplitude: 0.6 });
    synth.trigger();
    synth.render(RATE);
    expectLevels(renderLeft(synth, RATE), (t) => 0.7 + 0.3 * Math.sin(6 * Math.PI * t), 1e-3);
  });

  test("swings the pitch to each side", () => {
    const synth = new OfflineSynth({
      ...FLAT,
      lfo_rate: 1,
      lfo_waveform: Waveform.Square,
      lfo_to_pitch: 12,
    });
    synth.trigger();
    const samples = renderLeft(synth, RATE);
    expect(pitchOf(samples.slice(1000, 23000))).toBeCloseTo(880, 1);
    expect(pitchOf(samples.slice(25000, 47000))).toBeCloseTo(220, 1);
  });

  test("swings the pulse width to each side", () => {
    const lfo = { lfo_rate: 1, lfo_waveform: Waveform.Square, lfo_to_pulse_width: 0.3 };
    const synth = new OfflineSynth({ ...FLAT, ...lfo, waveform: Waveform.Square, frequency: 100 });
    synth.trigger();
    const samples = renderLeft(synth, RATE);
    const duty = (from) => samples.slice(from, from + 9600).filter((x) => x > 0).length / 9600;
    expect(duty(4800)).toBeCloseTo(0.8, 1);
    expect(duty(28800)).toBeCloseTo(0.2, 1);
  });
});

describe("the output", () => {
  test.each([
    [0, 0.5, 0.5],
    [-1, 0.5, 0],
    [0.5, 0.25, 0.5],
  ])("at pan %f has levels %f and %f", (pan, left, right) => {
    const synth = new OfflineSynth({ ...FLAT, ...PROBE, amplitude: 0.5, pan });
    synth.trigger();
    const pairs = synth.render(1002);
    expect(pairs[2002]).toBeCloseTo(left, 6);
    expect(pairs[2003]).toBeCloseTo(right, 6);
  });

  test("is limited without distortion, and recovers", () => {
    const synth = new OfflineSynth({ ...FLAT, amplitude: 0.9 }, { maxVoices: 4 });
    synth.noteOn(69);
    for (let i = 0; i < 3; i++) synth.playNote(69, 1);
    synth.render(RATE / 2);
    const loud = renderLeft(synth, RATE / 2);
    const rms = Math.sqrt(loud.reduce((sum, x) => sum + x * x, 0) / loud.length);
    expect(peakOf(loud)).toBeLessThanOrEqual(1);
    expect(rms).toBeCloseTo(Math.SQRT1_2, 2);
    synth.render(RATE / 2);
    expect(peakOf(renderLeft(synth, 4800))).toBeCloseTo(0.9, 4);
  });
});
