// Finds the damped sines in a sound, and takes them out of it one by one: a matching pursuit.

import { NEPERS_IN_60_DECIBELS } from "../../scripts/engine/dsp/one-pole";
import { transform } from "../../scripts/graph/fourier";
import { median } from "../statistics";
import { RATE } from "./notes";

export interface Mode {
  readonly hertz: number;
  /** The mode's amplitude, as a cosine part and a sine part. */
  readonly cos: number;
  readonly sin: number;
  /** The mode's T60 in seconds. */
  readonly decay: number;
}

const [LOWEST_HERTZ, HIGHEST_HERTZ] = [25, 16000];
/** A peak is a mode if its magnitude is this many times that of the spectrum round it. A noise's peaks stay below that. */
const LEAST_PROMINENCE = 3.6;
/**
 * A short, low thump has so wide a peak that it raises the spectrum round it, so less prominence is
 * asked of it.
 */
const LOW_THUMP = { hertz: 400, prominence: 1.8 };
/** Peaks more than 74 dB below the highest are not heard. */
const LEAST_HEIGHT = 2e-4;
const DECAYS = Array.from({ length: 44 }, (_, i) => 0.02 * 1.18 ** i);
const BLOCK_FRAMES = 32;
/** Each pass looks at the sound from this share of its length on. The last finds the modes that outlast the noise. */
const PASS_STARTS = [0, 0, 0.3];

/** The window falls as the sound does, so that the late noise does not hide the modes. */
export function magnitudesOf(samples: Float64Array): {
  magnitudes: Float64Array;
  binHertz: number;
} {
  const size = 2 ** Math.ceil(Math.log2(1.3 * samples.length));
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  for (let i = 0; i < samples.length; i++)
    real[i] = samples[i] * Math.cos((0.5 * Math.PI * i) / samples.length) ** 2;
  transform(real, imaginary);
  return {
    magnitudes: real.slice(0, size / 2).map((x, bin) => Math.hypot(x, imaginary[bin])),
    binHertz: RATE / size,
  };
}

/**
 * Returns the peaks, with the likeliest modes first. A prominent peak ranks above one that is only
 * loud.
 */
function peaksOf(samples: Float64Array): { hertz: number; height: number }[] {
  const { magnitudes, binHertz } = magnitudesOf(samples);
  const peaks = [];
  let [surroundings, validUntil] = [0, 0];
  for (let bin = Math.ceil(LOWEST_HERTZ / binHertz); bin < HIGHEST_HERTZ / binHertz; bin++) {
    const reach = Math.round(Math.max(0.2 * bin, 250 / binHertz));
    if (bin >= validUntil)
      [surroundings, validUntil] = [
        median(magnitudes.subarray(Math.max(bin - reach, 0), bin + reach)),
        bin + reach / 8,
      ];
    const [before, height, after] = magnitudes.subarray(bin - 1, bin + 2);
    const leastProminence =
      bin * binHertz < LOW_THUMP.hertz ? LOW_THUMP.prominence : LEAST_PROMINENCE;
    if (height <= before || height < after || height < leastProminence * surroundings) continue;
    const offset = (0.5 * (before - after)) / (before - 2 * height + after);
    peaks.push({
      hertz: (bin + offset) * binHertz,
      height,
      weight: height / Math.sqrt(surroundings),
    });
  }
  return peaks.sort((a, b) => b.weight - a.weight);
}

/** Finds the decay that explains most at this frequency, and subtracts that mode from `samples`. */
function takeOut(samples: Float64Array, hertz: number, firstFrame: number): Mode {
  const turn = (2 * Math.PI * hertz) / RATE;
  const blocks = Math.ceil(samples.length / BLOCK_FRAMES);
  const [cosines, sines] = [new Float64Array(blocks), new Float64Array(blocks)];
  for (let i = 0; i < samples.length; i++) {
    cosines[Math.floor(i / BLOCK_FRAMES)] += samples[i] * Math.cos(turn * i);
    sines[Math.floor(i / BLOCK_FRAMES)] += samples[i] * Math.sin(turn * i);
  }
  // A mode that is seen late must have lasted until then.
  const fits = DECAYS.filter((decay) => decay * RATE >= 2.5 * firstFrame).map((decay) => {
    const kept = Math.exp((-NEPERS_IN_60_DECIBELS * BLOCK_FRAMES) / (decay * RATE));
    let [cos, sin, norm, level] = [0, 0, 0, Math.sqrt(kept)];
    for (let block = 0; block < blocks; block++, level *= kept) {
      if (block * BLOCK_FRAMES < firstFrame) continue;
      cos += level * cosines[block];
      sin += level * sines[block];
      norm += (level * level * BLOCK_FRAMES) / 2;
    }
    return { decay, cos: cos / norm, sin: sin / norm, energy: (cos * cos + sin * sin) / norm };
  });
  const { decay, cos, sin } = fits.reduce((best, fit) => (fit.energy > best.energy ? fit : best));
  for (let i = 0; i < samples.length; i++)
    samples[i] -=
      Math.exp((-NEPERS_IN_60_DECIBELS * i) / (decay * RATE)) *
      (cos * Math.cos(turn * i) + sin * Math.sin(turn * i));
  return { hertz, cos, sin, decay };
}

/** The engine starts every mode as a sine, so two whose peaks overlap would not add up as they did here. */
export function overlaps(mode: Mode, hertz: number, seconds: number): boolean {
  return (
    Math.abs(mode.hertz - hertz) <
    Math.max(NEPERS_IN_60_DECIBELS / (Math.PI * mode.decay), 2.5 / seconds)
  );
}

/** Finds up to `most` modes, and subtracts them from `samples`. */
export function takeOutModes(samples: Float64Array, most: number): Mode[] {
  const modes: Mode[] = [];
  let highest = 0;
  // A strong mode's skirts hide its neighbours until it has been taken out.
  for (const [pass, share] of most > 0 ? PASS_STARTS.entries() : []) {
    const firstFrame = Math.round(share * samples.length);
    const late = samples.map((x, i) => (i < firstFrame ? x * (i / firstFrame) ** 4 : x));
    const peaks = peaksOf(late);
    for (const { height } of peaks) highest = Math.max(highest, height);
    for (const { hertz, height } of peaks) {
      if (modes.length >= (most * (pass + 1)) / PASS_STARTS.length) break;
      const isNew = !modes.some((mode) => overlaps(mode, hertz, samples.length / RATE));
      if (isNew && height > LEAST_HEIGHT * highest) modes.push(takeOut(samples, hertz, firstFrame));
    }
  }
  return modes.sort((a, b) => a.hertz - b.hertz);
}
