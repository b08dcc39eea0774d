// Notes to measure, and their spectra.

import { OfflineSynth, type TimedPatch } from "../../scripts/control/offline";
import { transform, zeros } from "../../scripts/graph/fourier";
import { ANALYSIS_RATE, channel, loudness } from "../spectrum";

export const RATE = ANALYSIS_RATE;
/** Far enough below the limiter for any patch. */
const HEADROOM = 0.05;
/** A short window is padded to this, so that even the lowest band has several bins. */
const FEWEST_POINTS = 8192;

/** The left and the right channel. */
export type Channels = readonly Float32Array[];

export interface Note {
  /** The key to play, or null for the patch's own frequency. */
  readonly key: number | null;
  readonly velocity: number;
  readonly heldSeconds: number;
  readonly seconds: number;
}

/** Renders a note as it would sound with no limiter. */
export function play(
  { duration: _, ...patch }: TimedPatch,
  { key, velocity, heldSeconds, seconds }: Note,
): Channels {
  const synth = new OfflineSynth({ ...patch, amplitude: HEADROOM * (patch.amplitude ?? 0.5) });
  if (key === null) synth.trigger(heldSeconds, velocity);
  else synth.playNote(key, heldSeconds, velocity);
  const pairs = synth.render(Math.round(seconds * RATE));
  return scaled([channel(pairs, 0), channel(pairs, 1)], 1 / HEADROOM);
}

export function scaled(sound: Channels, gain: number): Channels {
  return sound.map((samples) => {
    const result = new Float32Array(samples.length);
    for (let i = 0; i < samples.length; i++) result[i] = samples[i] * gain;
    return result;
  });
}

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum;
}

export function mean(values: ArrayLike<number>): number {
  return total(values) / values.length;
}

export function rounded(value: number, digits: number): number {
  return Number(value.toPrecision(digits));
}

/** The K-weighted level of the loudest 100 ms, over both channels. */
export function loudnessOf(sound: Channels): number {
  return 10 * Math.log10(mean(sound.map((samples) => 10 ** (loudness(samples) / 10))));
}

/** Here and below, a full sine has a power of 1. */
export function powerBetween(sound: Channels, fromSeconds: number, toSeconds: number): number {
  const [from, to] = [fromSeconds, toSeconds].map((seconds) => Math.round(seconds * RATE));
  let energy = 0;
  for (const samples of sound)
    for (let i = from; i < Math.min(to, samples.length); i++) energy += samples[i] * samples[i];
  return (2 * energy) / (sound.length * (to - from));
}

/** Returns the power of the strongest 100 ms. */
export function greatestPower(sound: Channels): number {
  const starts = Array.from(
    { length: Math.floor((40 * sound[0].length) / RATE) },
    (_, i) => i / 40,
  );
  return Math.max(...starts.map((start) => powerBetween(sound, start, start + 0.1)));
}

let latestWindow = new Float64Array(0);

/** The latest window is kept, since many notes in a row are measured with the same one. */
function hannWindow(length: number): Float64Array {
  if (latestWindow.length !== length)
    latestWindow = new Float64Array(length).map((_, i) => Math.sin((Math.PI * i) / length) ** 2);
  return latestWindow;
}

export class PowerSpectrum {
  readonly binHertz: number;
  readonly powers: Float64Array;

  /**
   * Takes the spectrum through a Hann window of `seconds` round `centre`. The part of the window
   * before the note does not count.
   */
  constructor(sound: Channels, centre: number, seconds: number) {
    const [first, length] = [centre - seconds / 2, seconds].map((each) => Math.round(each * RATE));
    const size = 2 ** Math.ceil(Math.log2(Math.max(length, FEWEST_POINTS)));
    // One transform takes both channels, as its real and its imaginary part.
    const [real, imaginary] = zeros(size);
    const weights = hannWindow(length);
    let windowPower = 0;
    for (let i = Math.max(-first, 0); i < Math.min(length, sound[0].length - first); i++) {
      const weight = weights[i];
      real[i] = weight * sound[0][first + i];
      imaginary[i] = weight * sound[1][first + i];
      windowPower += weight * weight;
    }
    transform(real, imaginary);
    this.binHertz = RATE / size;
    this.powers = new Float64Array(size / 2);
    for (let bin = 1; bin < size; bin++)
      this.powers[Math.min(bin, size - bin)] +=
        (real[bin] * real[bin] + imaginary[bin] * imaginary[bin]) / (size * windowPower);
  }

  between(lowHertz: number, highHertz: number): Float64Array {
    return this.powers.subarray(
      Math.max(Math.ceil(lowHertz / this.binHertz), 1),
      Math.ceil(highHertz / this.binHertz),
    );
  }
}

/** Twice the time in which a released note falls 30 dB below one that is still held. */
export function releaseSeconds(patch: TimedPatch, note: Note): number {
  const [step, longest] = [0.02, 3];
  const seconds = note.heldSeconds + longest + step;
  const [released, held] = [note.heldSeconds, seconds].map((heldSeconds) =>
    play(patch, { ...note, heldSeconds, seconds }),
  );
  let after = step;
  const powerOf = (sound: Channels): number =>
    powerBetween(sound, note.heldSeconds + after - step / 2, note.heldSeconds + after + step / 2);
  while (after < longest && powerOf(released) >= 1e-3 * powerOf(held)) after += step;
  return rounded(2 * after, 2);
}
