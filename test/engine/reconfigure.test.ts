// Changes that give a synth's engine new parts.

import { expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { graphOf, largestDifference, peakOf } from "../support/sound";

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
