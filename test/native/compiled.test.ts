import fc from "fast-check";
import { expect, test } from "vitest";
import { Header, STEP_WORDS, Step } from "../../scripts/engine/protocol";
import { buildHarness } from "../../tools/build/harness";
import { hostTarget } from "../../tools/build/targets";
import { RecordedSynth } from "../../tools/replay";
import { anyPerformance, perform } from "../support/arbitraries";
import { graphOf, largestDifference } from "../support/sound";

test("the compiled engine renders the very samples of the WebAssembly under Node", async () => {
  const harness = await buildHarness("replay", hostTarget());
  await fc.assert(
    fc.asyncProperty(anyPerformance, async ({ patch, options, steps }) => {
      const synth = new RecordedSynth(patch, options);
      const expected = perform(synth, steps);
      const { samples } = await synth.replay([harness]);
      expect(largestDifference(expected, samples)).toBe(0);
    }),
    { seed: 2, numRuns: 400 },
  );
});

test("a trap is reported, and does not take the process down", async () => {
  const graph = graphOf((g) => g.phasor(1));
  const synth = new RecordedSynth({ graph });
  synth.trigger();
  synth.renderOnReplay(100);
  // The script holds these very words, so the replay gets a buffer far outside its memory.
  graph.compile().words[Header.Words + STEP_WORDS + Step.Buffer] = 2 ** 28;
  await expect(synth.replay([await buildHarness("replay", hostTarget())])).rejects.toThrow(
    "status 3",
  );
});
