import { OfflineSynth } from "../../scripts/control/offline";
import { Graph } from "../../scripts/graph/graph";
import { ANALYSIS_FRAMES, channel, spectrum } from "../../tools/spectrum";

export const RATE = 48000;
/** Full level for as long as the note is held. */
export const FLAT = { attack: 0, decay: 0, sustain: 1, release: 0 };

export function renderLeft(synth, frames) {
  return channel(synth.render(frames));
}

/** A held note, once its attack, the filter and the limiter have settled. */
export function steadyTone(patch, frames = ANALYSIS_FRAMES, options = {}) {
  const synth = new OfflineSynth({ ...FLAT, amplitude: 0.25, ...patch }, options);
  synth.trigger();
  synth.render(RATE / 2);
  return renderLeft(synth, frames);
}

export function steadySpectrum(patch, isWindowed = false) {
  return spectrum(steadyTone(patch), isWindowed);
}

/** From the first and last rising zero crossings. */
export function pitchOf(samples, rate = RATE) {
  const crossings = [];
  for (let i = 1; i < samples.length; i++) {
    const [before, after] = [samples[i - 1], samples[i]];
    if (before < 0 && after >= 0) crossings.push(i - after / (after - before));
  }
  return (rate * (crossings.length - 1)) / (crossings.at(-1) - crossings[0]);
}

export function peakOf(samples) {
  return samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
}

export function largestDifference(a, b) {
  if (a.length !== b.length) return Infinity;
  return a.reduce((largest, sample, i) => Math.max(largest, Math.abs(sample - b[i])), 0);
}

/** The largest second difference. A step in a low tone shows at its full size. */
export function clickOf(samples) {
  return peakOf(samples.slice(2).map((sample, i) => sample - 2 * samples[i + 1] + samples[i]));
}

/** A graph whose output is what `build` returns. */
export function graphOf(build) {
  const graph = new Graph();
  graph.output(...[build(graph)].flat());
  return graph;
}

/** The left channel of a held note of that graph. */
export function playGraph(build, frames, patch = {}) {
  const synth = new OfflineSynth({ graph: graphOf(build), amplitude: 1, ...patch });
  synth.trigger();
  return renderLeft(synth, frames);
}

/** The amplitude of the sine at `hertz`, through a Hann window over all of the samples. */
export function levelAt(samples, hertz, rate = RATE) {
  let [cos, sin] = [0, 0];
  for (let i = 0; i < samples.length; i++) {
    const x = samples[i] * Math.sin((Math.PI * i) / samples.length) ** 2;
    cos += x * Math.cos((2 * Math.PI * hertz * i) / rate);
    sin += x * Math.sin((2 * Math.PI * hertz * i) / rate);
  }
  return (4 * Math.hypot(cos, sin)) / samples.length;
}

/** So many seconds of samples, round a time. */
export function around(samples, centre, seconds = 0.1) {
  return samples.subarray(
    Math.round((centre - seconds / 2) * RATE),
    Math.round((centre + seconds / 2) * RATE),
  );
}

export function correlationOf(a, b) {
  return a.reduce((sum, x, i) => sum + x * b[i], 0) / (a.length * rmsOf(a) * rmsOf(b));
}

export function rmsOf(samples) {
  return Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
}

/** The difference from what was expected, against that. What one of the two lacks counts as silence. */
export function errorDecibels(samples, expected) {
  let [error, power] = [0, 0];
  for (let i = 0; i < Math.max(samples.length, expected.length); i++) {
    error += ((samples[i] ?? 0) - (expected[i] ?? 0)) ** 2;
    power += (expected[i] ?? 0) ** 2;
  }
  return 10 * Math.log10(error / power);
}
