// Changes that give a synth's engine new parts.

import { expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { clickOf, graphOf, largestDifference, peakOf, pitchOf, renderLeft } from "../support/sound";
import { bankOf } from "../support/soundfont";

const ECHOING = graphOf((g) => {
  const tone = g.filter(1, g.oscillator(2, g.pitch()), g.line("cutoff", 900), 0.5);
  const voice = g.multiply(tone, g.envelope(0.01, 0.3, 0.4, 0.3));
  // At the change, the first line has wrapped round, and the second is half written.
  return [g.delay(voice, 0.02, 0.7), g.add(voice, g.delay(voice, 0.2, 0.5))];
});

function performance(change) {
  const synth = new OfflineSynth({ graph: ECHOING, amplitude: 0.1 }, { maxVoices: 4 });
  synth.playNote(50, 0.01);
  synth.playNote(57, 0.2);
  synth.noteOn(62);
  synth.playNote(66, 0.1, 1, 0.15);
  synth.ramp("cutoff", 3000, 0.3);
  synth.render(4800);
  change(synth);
  return synth.render(24000);
}

test.each([
  ["more voices", (synth) => synth.controller.setVoiceLimit(200)],
  ["fewer, and more again", (synth) => [3, 9].map((n) => synth.controller.setVoiceLimit(n))],
  ["room for events", (synth) => Array.from({ length: 999 }, (_, i) => synth.noteOn(1, 1, 9 + i))],
])("%s leaves notes, echoes, ramps and pending events exactly as they were", (_name, change) => {
  const untouched = performance(() => {});
  expect(peakOf(untouched)).toBeGreaterThan(0.1);
  expect(largestDifference(performance(change), untouched)).toBe(0);
});

test("thousands of synths can be alive under Node", () => {
  const synths = Array.from({ length: 2000 }, () => new OfflineSynth());
  for (const synth of synths) synth.noteOn(60);
  expect(synths.every((synth) => synth.isSounding())).toBe(true);
});

test("a new graph fades a sampler's note out, and starts the held note again", () => {
  const { duration: _, ...sampled } = bankOf([{ loopMode: 1 }]).getPatch(0);
  const synth = new OfflineSynth(sampled, { maxVoices: 4 });
  synth.noteOn(45);
  const before = renderLeft(synth, 5003).slice(-2000);
  synth.controller.setGraph(graphOf((g) => g.multiply(g.oscillator(0, g.pitch()), 0.2)).compile());
  const after = renderLeft(synth, 9600);
  expect(clickOf([...before, ...after])).toBeLessThan(1e-3);
  expect(pitchOf(after.slice(1000))).toBeCloseTo(110, 1);
});

test("a synth has the voices that it has used, however many it may have", () => {
  const usedBytes = (maxVoices, notes) => {
    const synth = new OfflineSynth({}, { maxVoices });
    for (let i = 0; i < notes; i++) synth.noteOn(40 + i);
    return synth.controller.open().port.wasm.usedBytes();
  };
  expect(usedBytes(256, 3)).toBe(usedBytes(4, 3));
  expect(usedBytes(256, 9)).toBeGreaterThan(usedBytes(256, 3));
});

test("changes of graph and of room, in any order, leave no memory behind", () => {
  const synth = new OfflineSynth({}, { maxVoices: 8 });
  const sizes = Array.from({ length: 40 }, (_, turn) => {
    synth.controller.setGraph(graphOf((g) => g.delay(g.gate(), turn % 2 ? 1 : 0.01)).compile());
    for (let i = 0; i < 40; i++) synth.noteOn(40 + i, 1, i < 8 ? -1 : 99);
    synth.render(64);
    return synth.controller.open().port.wasm.memory.buffer.byteLength;
  });
  expect(synth.controller.activeVoices()).toBe(8);
  expect(sizes.at(-1)).toBeLessThan(2 * sizes[1]);
});

test("a pan that crosses the centre follows its law on every frame", () => {
  const synth = new OfflineSynth({ graph: graphOf(() => 0.5), amplitude: 1, pan: -0.7 });
  synth.trigger();
  synth.ramp("pan", 0.9, 0.01);
  const expected = Array.from({ length: 480 }, (_, i) => 0.5 * Math.min(1.7 - i / 300, 1));
  expect(largestDifference(renderLeft(synth, 480), expected)).toBeLessThan(1e-6);
});
