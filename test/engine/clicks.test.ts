import { expect, test } from "vitest";
import { joined } from "../../scripts/control/bake";
import { OfflineSynth } from "../../scripts/control/offline";
import { FilterMode, Waveform } from "../../scripts/engine/protocol";
import { clickOf, FLAT, graphOf, largestDifference, peakOf, renderLeft } from "../support/sound";

// A step would show at up to 0.5, and the 2 ms fades that stand in for one show at 0.005.
const NO_CLICK = 0.012;
const LOW = { ...FLAT, frequency: 110 };
const OTHER_GRAPH = graphOf((g) => g.cos(g.phasor(g.pitch())));

test.each([
  ["a zero release", {}, (synth) => synth.noteOff()],
  ["stop", {}, (synth) => synth.stop()],
  ["a retrigger, softer", {}, (synth) => synth.trigger(-1, 0.1)],
  ["a change of waveform", {}, (synth) => synth.set({ waveform: Waveform.Triangle })],
  [
    "a change of filter mode",
    { filter_mode: FilterMode.Lowpass },
    (synth) => synth.set({ filter_mode: FilterMode.Highpass }),
  ],
  [
    "turning the filter on",
    { filter_cutoff: 50 },
    (synth) => synth.set({ filter_mode: FilterMode.Bandpass }),
  ],
  [
    "a jump of the cutoff",
    { filter_mode: FilterMode.Lowpass },
    (synth) => synth.set({ filter_cutoff: 20 }),
  ],
  ["a jump of the amplitude", {}, (synth) => synth.set({ amplitude: 0 })],
  ["a jump of the pan", {}, (synth) => synth.set({ pan: 1 })],
  ["a jump of the sustain", {}, (synth) => synth.set({ sustain: 0 })],
  ["turning FM on", {}, (synth) => synth.set({ fm_depth: 2 })],
  [
    "a square tremolo",
    { lfo_waveform: Waveform.Square, lfo_rate: 30 },
    (synth) => synth.set({ lfo_to_amplitude: 1 }),
  ],
  ["a new graph", {}, (synth) => synth.set({ graph: OTHER_GRAPH })],
  ["losing the graph", { graph: OTHER_GRAPH }, (synth) => synth.set({ graph: null })],
  ["a continuous tone coming on", { sustain: 0.2 }, (synth) => synth.controller.setDroning(true)],
  ["a stolen voice", { maxVoices: 1 }, (synth) => synth.noteOn(40)],
])("%s makes no click", (_name, { maxVoices, ...patch }, change) => {
  for (let frames = 1000; frames < 1436; frames += 37) {
    const play = (action) => {
      const synth = new OfflineSynth({ ...LOW, ...patch }, { maxVoices });
      synth.trigger();
      const before = renderLeft(synth, frames);
      action(synth);
      return joined([before, renderLeft(synth, 2400)]);
    };
    const changed = play(change);
    expect(clickOf(changed.slice(patch.graph ? 10 : 0))).toBeLessThan(NO_CLICK);
    expect(
      largestDifference(
        changed,
        play(() => {}),
      ),
    ).toBeGreaterThan(0.02);
  }
});

test("a change is done within 20 ms while sounding, and at once while silent", () => {
  const synth = new OfflineSynth({ ...FLAT, frequency: 12000 });
  synth.trigger();
  synth.set({ amplitude: 0.1 });
  expect(peakOf(renderLeft(synth, 200))).toBeCloseTo(0.1, 6);
  synth.set({ amplitude: 0.9 });
  synth.render(960);
  expect(peakOf(renderLeft(synth, 2))).toBeCloseTo(0.9, 6);
});

test("a tail dies away without denormal samples", () => {
  const graph = graphOf((g) => {
    const burst = g.multiply(g.oscillator(Waveform.WhiteNoise, 0), g.envelope(0, 0, 0, 0));
    return g.delay(g.filter(FilterMode.Lowpass, burst, 3000, 0.5), 0.001, 0.9);
  });
  const synth = new OfflineSynth({ graph });
  synth.trigger();
  const samples = renderLeft(synth, 96000);
  expect(peakOf(samples)).toBeGreaterThan(0.01);
  expect(samples.filter((x) => x !== 0 && Math.abs(x) < 1.2e-38)).toHaveLength(0);
  expect(peakOf(samples.slice(-1000))).toBe(0);
});
