import { describe, expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { Report } from "../../scripts/engine/protocol";
import { FLAT, graphOf, peakOf, pitchOf, RATE, renderLeft } from "../support/sound";

const GATE = { graph: graphOf((g) => g.multiply(g.gate(), g.velocity())), amplitude: 1 };
const LINE = { graph: graphOf((g) => g.line("x")), amplitude: 1 };

function reportsOf(synth) {
  const channel = synth.controller.open();
  channel.collect();
  return channel.reports.map(({ kind, a: note, seconds }) => [
    Report[kind],
    note,
    Math.round(seconds * RATE),
  ]);
}

test("a note starts and ends on its frames", () => {
  const synth = new OfflineSynth(GATE);
  synth.playNote(60, 333 / RATE, 1, 1001 / RATE);
  const samples = renderLeft(synth, 2000);
  expect([samples.indexOf(1), samples.lastIndexOf(1)]).toEqual([1001, 1333]);
});

test("a ramp is a straight line between its frames, from the present value", () => {
  const synth = new OfflineSynth(LINE);
  synth.trigger();
  synth.ramp("x", 1, 1000 / RATE, 77 / RATE);
  synth.ramp("x", 0, 100 / RATE, 577 / RATE);
  const ideal = (i) => (i < 577 ? Math.max(i - 77, 0) / 1000 : Math.max(677 - i, 0) / 200);
  for (const [i, sample] of renderLeft(synth, 800).entries())
    expect(sample).toBeCloseTo(ideal(i), 6);
});

test("events with one time keep their order", () => {
  const synth = new OfflineSynth(LINE);
  synth.trigger();
  for (let i = 1; i <= 500; i++) synth.ramp("x", i / 1000, 0, i % 2 ? 0.3 : 0.1 + 0.2);
  expect(renderLeft(synth, 0.3 * RATE + 1).at(-1)).toBe(0.5);
});

test("the end of one note does not cut the next of the same pitch", () => {
  const synth = new OfflineSynth(GATE);
  synth.playNote(60, 0.1, 1, 0);
  synth.playNote(60, 0.1, 1, 0.1);
  expect(renderLeft(synth, 0.3 * RATE).lastIndexOf(1)).toBe(0.2 * RATE - 1);
});

test("a beat does not drift in ten minutes", () => {
  const synth = new OfflineSynth(GATE);
  const beatSeconds = 60 / 137;
  const beats = Math.ceil(600 / beatSeconds);
  for (let beat = 0; beat < beats; beat++) {
    synth.playNote(60, 0.001, 1, beat * beatSeconds + 0.05);
    const start = Math.round(synth.controller.seconds() * RATE);
    const pairs = synth.render(Math.floor((beat + 1) * beatSeconds * RATE) - start);
    expect(start + pairs.indexOf(1) / 2).toBe(Math.round((beat * beatSeconds + 0.05) * RATE));
  }
});

test("pending events, ramps and the clock keep their times when the rate changes", () => {
  const synth = new OfflineSynth(LINE);
  synth.trigger();
  synth.ramp("x", 1, 1);
  synth.ramp("x", 0, 0, 1.5);
  synth.render(RATE / 2);
  synth.controller.setSampleRate(8000);
  const samples = renderLeft(synth, 16000);
  expect(samples[2000]).toBeCloseTo(0.75, 6);
  expect(samples.indexOf(0)).toBe(8000);
  expect(synth.controller.seconds()).toBe(2.5);
});

test("stop silences within 10 ms and drops what is pending", () => {
  const synth = new OfflineSynth({ release: 5 }, { maxVoices: 4 });
  synth.noteOn(60);
  synth.noteOn(64, 1, 0.5);
  synth.ramp("amplitude", 0, 0, 0.6);
  synth.render(4800);
  synth.stop();
  synth.render(480);
  expect(synth.isSounding()).toBe(false);
  expect(peakOf(synth.render(RATE))).toBe(0);
  synth.noteOn(60);
  expect(peakOf(synth.render(4800))).toBeGreaterThan(0.4);
});

test("65,536 events may be pending, and at the limit the sound still obeys", () => {
  const synth = new OfflineSynth(FLAT);
  synth.noteOn(69);
  for (let i = 0; i < 65536; i++) synth.noteOn(60, 1, 100 + i);
  expect(() => synth.noteOn(60, 1, 99)).toThrow(/limit is 65536/);
  for (let i = 0; i < 1000; i++) synth.set({ frequency: 880 });
  expect(pitchOf(renderLeft(synth, 4800))).toBeCloseTo(880, 0);
  synth.stop();
  expect(() => synth.noteOn(60, 1, 99)).not.toThrow();
});

describe("a mono synth", () => {
  test("goes back to a held note", () => {
    const synth = new OfflineSynth(FLAT);
    synth.noteOn(57);
    synth.noteOn(69);
    synth.playNote(81, 0.1);
    expect(pitchOf(renderLeft(synth, 4800))).toBeCloseTo(880, 0);
    expect(pitchOf(renderLeft(synth, 4800))).toBeCloseTo(440, 0);
    synth.noteOff(69);
    expect(pitchOf(renderLeft(synth, 4800))).toBeCloseTo(220, 0);
  });

  test("reports each note once, and then the silence", () => {
    const synth = new OfflineSynth({ release: 0.1 });
    synth.playNote(60, 0.3);
    synth.playNote(62, 0.1, 1, 0.1);
    synth.render(RATE);
    expect(reportsOf(synth)).toEqual([
      ["NoteStarted", 60, 0],
      ["NoteStarted", 62, 4800],
      ["NoteReleased", 62, 9600],
      ["NoteReleased", 60, 14400],
      ["Finished", 0, 19200],
    ]);
  });
});

describe("a poly synth", () => {
  test.each([
    { waveform: 2, mod_to_cutoff: 2, lfo_to_pitch: 1 },
    ...[0, 1, 2, 3].map((waveform) => ({ waveform })),
  ])("gives each voice its own envelopes and filter: %j", (changes) => {
    const patch = { amplitude: 0.2, filter_mode: 1, ...changes };
    const play = (notes) => {
      const synth = new OfflineSynth(patch, { maxVoices: 8 });
      for (const note of notes) synth.playNote(note, 0.1, 1, (note - 60) / 100);
      return renderLeft(synth, RATE / 2);
    };
    const parts = [60, 64, 67].map((note) => play([note]));
    const error = play([60, 64, 67]).map((x, i) => x - parts[0][i] - parts[1][i] - parts[2][i]);
    expect(peakOf(error)).toBeLessThan(1e-6);
  });

  test("steals a released voice first, and then the oldest", () => {
    const synth = new OfflineSynth({ release: 5 }, { maxVoices: 3 });
    synth.noteOn(60);
    synth.playNote(61, 0.01);
    synth.noteOn(62);
    synth.noteOn(63, 1, 0.1);
    synth.noteOn(64, 1, 0.2);
    synth.render(RATE / 2);
    expect(reportsOf(synth).filter(([kind]) => kind === "NoteReleased")).toEqual([
      ["NoteReleased", 61, 480],
      ["NoteReleased", 60, 9600],
    ]);
    expect(synth.controller.activeVoices()).toBe(3);
  });
});
