import { expect, test } from "vitest";
import { joined } from "../../scripts/control/bake";
import { OfflineSynth } from "../../scripts/control/offline";
import { channel } from "../../tools/spectrum";
import { clickOf, FLAT, graphOf, peakOf, pitchOf } from "../support/sound";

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

function atSpeed(patch, speed, seconds) {
  return channel(streamOf(patch, 48000).stream.render(48000 * seconds, 48000, speed));
}

test.each([0.5, 0.9, 1.4, 3])("a speed of %f moves pitch and time together", (speed) => {
  const samples = atSpeed({ sustain: 0, decay: 0.6 }, speed, 1.5);
  expect(pitchOf(samples.slice(1000, 9000)) / 440).toBeCloseTo(speed, 3);
  expect((samples.findLastIndex((x) => x !== 0) / 48000) * speed).toBeCloseTo(0.602, 2);
});

test.each([0.5, 1.4])("at a speed of %f, white noise is as loud as its recording", (speed) => {
  const power = (samples) => samples.reduce((sum, x) => sum + x * x, 0) / samples.length;
  const ratio = power(atSpeed({ waveform: 4 }, speed, 1)) / power(atSpeed({ waveform: 4 }, 1, 1));
  // Sped up, a recording loses what passes the top of the range.
  expect(Math.abs(10 * Math.log10(ratio * Math.max(speed, 1)))).toBeLessThan(1);
});

test.each([0.3, 2])("at a speed of %f, a delay's time follows", (speed) => {
  const graph = graphOf((g) => g.delay(g.gate(), 0.1));
  const samples = atSpeed({ graph }, speed, 0.5);
  expect((samples.findIndex((x) => x > 0.25) / 48000) * speed).toBeCloseTo(0.1, 3);
});
