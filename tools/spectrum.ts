// Measurements of sound, for the tests and the benchmark.

import { K_WEIGHTING } from "../scripts/engine/dsp/k-weighting";
import { transform } from "../scripts/graph/fourier";

export function decibels(ratio: number): number {
  return 20 * Math.log10(ratio);
}

/** One channel of stereo pairs. */
export function channel(pairs: Float32Array, side = 0): Float32Array {
  const samples = new Float32Array(pairs.length / 2);
  for (let i = 0; i < samples.length; i++) samples[i] = pairs[2 * i + side];
  return samples;
}

/**
 * The peak level of each bin, for a power of two of samples. A tone with a whole number of cycles
 * needs no window. The window is a sine to the eighth power, whose leakage falls 54 dB an octave.
 */
export function spectrum(samples: ArrayLike<number>, isWindowed = false): Float64Array {
  const size = samples.length;
  const weight = (i: number): number =>
    isWindowed ? (Math.sin((Math.PI * i) / size) ** 8 * 128) / 35 : 1;
  const real = Float64Array.from(samples, (sample, i) => sample * weight(i));
  const imaginary = new Float64Array(size);
  transform(real, imaginary);
  return real.slice(0, size / 2).map((re, bin) => (2 * Math.hypot(re, imaginary[bin])) / size);
}

/** Returns the combined level of the bins that `includes` picks. */
export function combinedLevel(bins: Float64Array, includes: (bin: number) => boolean): number {
  return Math.sqrt(
    bins.reduce((sum, level, bin) => (includes(bin) ? sum + level * level : sum), 0),
  );
}

export const ANALYSIS_FRAMES = 65536;
export const ANALYSIS_RATE = 48000;
export const BIN_HERTZ = ANALYSIS_RATE / ANALYSIS_FRAMES;

/** An odd bin near `hertz`: the aliases of a tone there never land on its harmonics. */
export function binNear(hertz: number): number {
  return Math.floor(hertz / BIN_HERTZ) | 1;
}

/** Returns the level of everything below 16 kHz that is not a harmonic of `fundamentalBin`. */
export function aliasLevel(bins: Float64Array, fundamentalBin: number): number {
  return combinedLevel(bins, (bin) => bin % fundamentalBin !== 0 && bin * BIN_HERTZ < 16000);
}

/** The K-weighted level of the loudest 100 ms, in decibels. A short window suits short sounds. */
export function loudness(samples: Float32Array): number {
  const weighted = new Float64Array(samples);
  for (const [b0, b1, b2, a1, a2] of K_WEIGHTING) {
    let [first, second] = [0, 0];
    for (let i = 0; i < weighted.length; i++) {
      const x = weighted[i];
      const y = b0 * x + first;
      first = b1 * x - a1 * y + second;
      second = b2 * x - a2 * y;
      weighted[i] = y;
    }
  }
  const window = ANALYSIS_RATE / 10;
  let [energy, most] = [0, 0];
  for (let i = 0; i < weighted.length; i++) {
    energy += weighted[i] ** 2 - (i >= window ? weighted[i - window] ** 2 : 0);
    most = Math.max(most, energy);
  }
  return decibels(Math.sqrt(most / window));
}
