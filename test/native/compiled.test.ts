import fc from "fast-check";
import { expect, test } from "vitest";
import { buildHarness } from "../../tools/build/harness";
import { hostTarget } from "../../tools/build/targets";
import { RecordedSynth } from "../../tools/replay";
import { anyPerformance, perform } from "../support/arbitraries";
import { largestDifference } from "../support/sound";

test("the compiled engine renders what its source renders under Node", async () => {
  const harness = await buildHarness("replay", hostTarget());
  await fc.assert(
    fc.asyncProperty(anyPerformance, async ({ patch, options, steps }) => {
      const synth = new RecordedSynth(patch, options);
      const expected = perform(synth, steps);
      const { samples } = await synth.replay([harness]);
      expect(largestDifference(expected, samples)).toBeLessThan(1e-6);
    }),
    { seed: 2, numRuns: 400 },
  );
});
