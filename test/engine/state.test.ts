// What a synth keeps, and what it makes anew, when something changes under it.

import { expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { channel } from "../../tools/spectrum";
import { graphOf, peakOf, RATE, renderLeft } from "../support/sound";

test("after stop(), the level stays where its ramp was", () => {
  const synth = new OfflineSynth({ graph: graphOf((g) => g.gate()), amplitude: 0.4 });
  synth.trigger();
  synth.ramp("amplitude", 0, 1);
  synth.render(RATE / 4);
  synth.stop();
  synth.trigger();
  expect(
    renderLeft(synth, RATE / 2)
      .slice(480)
      .filter((sample) => Math.abs(sample - 0.3) > 1e-6).length,
  ).toBe(0);
});

test("a higher sample rate gives a delay line room for its whole time", () => {
  const synth = new OfflineSynth(
    { graph: graphOf((g) => g.delay(g.gate(), 0.1)) },
    { sampleRate: 8000 },
  );
  synth.trigger();
  synth.render(100);
  synth.stop();
  synth.controller.setSampleRate(RATE);
  synth.trigger();
  expect(renderLeft(synth, RATE).findIndex((sample) => sample > 0.01)).toBeCloseTo(0.1 * RATE, -2);
});

test("a slowed synth takes a graph with a reverb and a delay, and makes more voices at any speed", () => {
  const synth = new OfflineSynth({}, { maxVoices: 4 });
  const pull = (frames, speed) => channel(synth.controller.open().port.render(frames, RATE, speed));
  pull(512, 0.25);
  synth.set({
    graph: graphOf((g) => g.add(g.delay(g.gate(), 0.1), g.multiply(g.reverb(g.gate(), 0.1), 1e-4))),
  });
  synth.trigger();
  expect(pull(RATE, 0.25).findIndex((sample) => sample > 0.1) / RATE).toBeCloseTo(0.4, 2);
  for (const speed of [4, 1]) {
    synth.stop();
    pull(RATE, speed);
    synth.set(speed === 4 ? { graph: graphOf((g) => g.reverb(g.gate(), 1)) } : {});
    for (let note = 0; note < 5 - speed; note++) synth.noteOn(60 + note);
    expect(peakOf(pull(RATE / 4, speed))).toBeGreaterThan(0);
  }
});
