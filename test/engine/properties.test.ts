import fc from "fast-check";
import { expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { anyPerformance, perform } from "../support/arbitraries";
import { largestDifference, peakOf } from "../support/sound";

test("a steady chord is the same in any split", () => {
  const steps = [50, 57, 61, 66].map((note) => [["playNote", [note, note / 500]], 3001]);
  const play = (splits) =>
    perform(
      new OfflineSynth({ waveform: 2, filter_mode: 1, amplitude: 0.1 }, { maxVoices: 8 }),
      steps,
      splits,
    );
  expect(largestDifference(play([Infinity]), play([1, 7, 30]))).toBe(0);
});

test("any performance is the same in any split, finite, and within -1 to 1", () => {
  const anySplits = fc.array(fc.integer({ min: 1, max: 700 }), { minLength: 1, maxLength: 5 });
  let audible = 0;
  fc.assert(
    fc.property(anyPerformance, anySplits, ({ patch, options, steps }, splits) => {
      const whole = perform(new OfflineSynth(patch, options), steps);
      const split = perform(new OfflineSynth(patch, options), steps, splits);
      expect(peakOf(whole)).toBeLessThanOrEqual(1);
      expect(largestDifference(whole, split)).toBe(0);
      if (peakOf(whole) > 0.001) audible++;
    }),
    { seed: 1, numRuns: 1000 },
  );
  expect(audible).toBeGreaterThan(500);
});
