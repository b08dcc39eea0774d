import { describe, expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { FilterMode, Waveform } from "../../scripts/engine/protocol";
import { BIN_HERTZ, binNear, decibels } from "../../tools/spectrum";
import { graphOf, peakOf, RATE, renderLeft, steadySpectrum } from "../support/sound";

/** The analogue two-pole prototype, through the bilinear transform. */
function response(mode, hertz, cutoff, resonance) {
  const q = Math.SQRT1_2 * (20 / Math.SQRT1_2) ** resonance;
  const w = Math.tan((Math.PI * hertz) / RATE) / Math.tan((Math.PI * cutoff) / RATE);
  const numerator = {
    [FilterMode.Lowpass]: 1,
    [FilterMode.Highpass]: w * w,
    [FilterMode.Bandpass]: w / q,
  };
  return numerator[mode] / Math.hypot(1 - w * w, w / q);
}

function expectResponse(patch, cutoff) {
  const bin = binNear(50);
  const source = { waveform: Waveform.Sawtooth, frequency: bin * BIN_HERTZ, amplitude: 0.02 };
  const dry = steadySpectrum(source);
  const wet = steadySpectrum({ ...source, ...patch });
  for (let at = bin; at * BIN_HERTZ < 18000; at += bin) {
    const ideal = response(patch.filter_mode, at * BIN_HERTZ, cutoff, patch.filter_resonance);
    if (ideal > 1e-3) expect(Math.abs(decibels(wet[at] / dry[at] / ideal))).toBeLessThan(0.05);
  }
}

describe.each(["Lowpass", "Highpass", "Bandpass"])("%s", (name) => {
  test.each([
    [300, 0],
    [2000, 0.5],
    [2000, 1],
    [15000, 0.2],
  ])(
    "follows its transfer function at %i Hz and resonance %f",
    (filter_cutoff, filter_resonance) => {
      expectResponse(
        { filter_mode: FilterMode[name], filter_cutoff, filter_resonance },
        filter_cutoff,
      );
    },
  );
});

test("the second envelope moves the cutoff in octaves", () => {
  const patch = { filter_mode: FilterMode.Lowpass, filter_cutoff: 500, filter_resonance: 0.4 };
  expectResponse({ ...patch, mod_sustain: 0.5, mod_to_cutoff: 4 }, 2000);
});

describe.each([8000, 22050, 44100, 48000, 96000, 192000])("at %i Hz", (sampleRate) => {
  test.each([
    [Waveform.Sine, 300],
    [Waveform.Square, 1900],
    [Waveform.WhiteNoise, 1],
  ])("full resonance is stable under sweep %i at %i Hz", (sweep, hertz) => {
    // The input stops after a second. The limiter, and the reset of a blown-up state, must not hide anything.
    const graph = graphOf((g) => {
      const cutoff = g.add(10010, g.multiply(g.oscillator(sweep, hertz), 9990));
      const input = g.multiply(g.oscillator(Waveform.Sawtooth, 110), g.line("input", 1));
      return g.multiply(g.filter(FilterMode.Lowpass, input, cutoff, 1), 0.001);
    });
    const synth = new OfflineSynth({ graph, amplitude: 1 }, { sampleRate });
    synth.trigger();
    const driven = peakOf(renderLeft(synth, sampleRate));
    expect(driven).toBeGreaterThan(0.0005);
    expect(driven).toBeLessThan(0.2);
    synth.ramp("input", 0, 0);
    synth.render(sampleRate);
    expect(peakOf(renderLeft(synth, 1000))).toBeLessThan(1e-9);
  });
});
