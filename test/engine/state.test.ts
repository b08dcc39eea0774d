// What a synth keeps, and what it makes anew, when something changes under it.

import { expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { graphOf, RATE, renderLeft } from "../support/sound";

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
