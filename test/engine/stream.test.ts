import { expect, test } from "vitest";
import { joined } from "../../scripts/patch/bake";
import { OfflineSynth } from "../../scripts/patch/offline";
import { channel } from "../../tools/spectrum";
import { clickOf, FLAT, peakOf, pitchOf } from "../support/sound";

function streamOf(patch, sampleRate) {
  const synth = new OfflineSynth({ ...FLAT, ...patch }, { sampleRate });
  synth.trigger();
  const stream = synth.controller.open().port;
  return { stream, pull: (blocks, rate) => channel(stream.render(512 * blocks, rate)) };
}

test("at the engine's own rate the samples pass untouched", () => {
  const synth = new OfflineSynth({ ...FLAT, waveform: 2 });
  synth.trigger();
  expect(streamOf({ waveform: 2 }, 48000).pull(8, 48000)).toEqual(channel(synth.render(4096)));
});

test.each([8000, 44100, 96000, 192000])(
  "a tone rendered at %i Hz keeps its pitch and level",
  (rate) => {
    const samples = streamOf({}, rate).pull(40, 48000).slice(1000);
    expect(pitchOf(samples)).toBeCloseTo(440, 2);
    expect(peakOf(samples)).toBeCloseTo(0.5, 3);
    expect(clickOf(samples)).toBeLessThan(0.002);
  },
);

test("what lies above the output's range is removed, not folded back", () => {
  expect(peakOf(streamOf({ frequency: 40000 }, 192000).pull(20, 48000).slice(1000))).toBeLessThan(
    1e-4,
  );
});

test("a change of speed finds the history of the frames that passed untouched", () => {
  const [passed, fast] = [0, 1].map(() => streamOf({ waveform: 2 }, 48000));
  for (const frames of [400, 1, 30, 81]) passed.stream.render(frames, 48000);
  fast.stream.render(512 / 16, 3000);
  expect(passed.pull(1, 3000)).toEqual(fast.pull(1, 3000));
});

test("the speed can change at any block without a click", () => {
  const { pull } = streamOf({ frequency: 50 }, 48000);
  const samples = joined([48000, 24000, 3000, 96000, 47999, 48000].map((rate) => pull(3, rate)));
  expect(clickOf(samples)).toBeLessThan(0.06);
});
