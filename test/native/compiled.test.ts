import fc from "fast-check";
import { expect, test } from "vitest";
import { SongController } from "../../scripts/control/song/song-controller";
import { Header, STEP_WORDS, Step } from "../../scripts/engine/protocol";
import { readMidi } from "../../scripts/formats/sequence-file";
import { buildHarness } from "../../tools/build/harness";
import { hostTarget } from "../../tools/build/targets";
import { RecordedEngine, RecordedSynth } from "../../tools/replay";
import { canRun } from "../../tools/test-needs";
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

test("so it does for a song with effects, seeks, edits and a larger heap", async () => {
  const song = readMidi("addons/timbrel/songs/lantern_walk.mid");
  song.track(0).chorus = 1;
  const player = new SongController((spec) => new RecordedEngine(spec));
  const steps = [
    () => player.setSong({ composition: song }),
    () => player.seek(17.3),
    () => song.addNote(0, 19, 80, 1),
    () => song.addTrack({ graph: graphOf((g) => g.delay(g.gate(), 10)) }),
    () => player.queue({ composition: song }),
  ];
  const expected = steps.flatMap((step) => {
    step();
    player.isStale = true;
    player.refresh(48000);
    return [...player.port.render(48000)];
  });
  const { samples } = await player.port.replay([await buildHarness("replay", hostTarget())]);
  expect([largestDifference(expected, samples), expected.at(-1) !== 0]).toEqual([0, true]);
});

test.runIf(canRun("address limit"))("a large engine that is replaced is freed", async () => {
  // Each engine has 16 delay lines of 10 s, which is 31 MB. A hundred would not fit in 1 GB.
  const graphs = [0.25, 0.5].map((feedback) => graphOf((g) => g.delay(g.gate(), 10, feedback)));
  const synth = new RecordedSynth({ graph: graphs[0] }, { maxVoices: 16 });
  synth.noteOn(60);
  for (let i = 1; i <= 100; i++) {
    synth.set({ graph: graphs[i % 2] });
    synth.render(10);
  }
  const harness = await buildHarness("replay", hostTarget());
  const { samples } = await synth.replay([
    "sh",
    "-c",
    'ulimit -v 1000000 && exec "$0" "$@"',
    harness,
  ]);
  expect(samples.length).toBe(2 * 100 * 10);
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
