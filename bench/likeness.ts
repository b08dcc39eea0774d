// How alike two renderings of a piece are: in their harmony, and in their rhythm.

import { transform } from "../scripts/graph/fourier";
import { RATE } from "./voices";

/** Sound is mixed to mono and averaged over this many frames first. */
const THINNING = 2;
const [CHROMA_FRAMES, ONSET_FRAMES] = [4096, 1024];
const ONSET_BANDS = 40;
const [LOWEST_HERTZ, HIGHEST_PITCH_HERTZ] = [60, 4200];
const RANGE_DECIBELS = 80;

/** The magnitude in each bin of each half-overlapping window. */
function* spectra(pairs: Float32Array, size: number, count: number): Generator<Float64Array> {
  const window = Float64Array.from({ length: size }, (_, i) => Math.sin((Math.PI * i) / size) ** 2);
  const group = 2 * THINNING;
  for (let start = 0; (start + size) * group <= count; start += size / 2) {
    const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
    for (let i = 0; i < size * group; i++)
      real[(i / group) | 0] += pairs[start * group + i] * window[(i / group) | 0];
    transform(real, imaginary);
    yield real.subarray(0, size / 2).map((x, bin) => Math.sqrt(x * x + imaginary[bin] ** 2));
  }
}

/** Sums the bins into the bands that `bandOf` gives their frequencies. */
function banded(
  pairs: Float32Array,
  size: number,
  count: number,
  bands: number,
  bandOf: (hertz: number) => number,
): number[][] {
  const bandOfBin = Array.from({ length: size / 2 }, (_, bin) =>
    bandOf((bin * RATE) / THINNING / size),
  );
  return Array.from(spectra(pairs, size, count), (magnitudes) => {
    const sums = new Array<number>(bands).fill(0);
    for (let bin = 0; bin < magnitudes.length; bin++)
      if (bandOfBin[bin] >= 0) sums[bandOfBin[bin]] += magnitudes[bin];
    return sums;
  });
}

/** The summed magnitudes of each pitch class over that of the strongest, window by window. */
function chroma(pairs: Float32Array, count: number): number[] {
  const classOf = (hertz: number): number =>
    hertz < LOWEST_HERTZ || hertz > HIGHEST_PITCH_HERTZ
      ? -1
      : Math.round(69 + 12 * Math.log2(hertz / 440)) % 12;
  return banded(pairs, CHROMA_FRAMES, count, 12, classOf).flatMap((magnitudes) =>
    magnitudes.map((magnitude) => magnitude / Math.max(...magnitudes, 1e-3)),
  );
}

/** How far the bands of a mel spectrum rise, in decibels, window by window. */
function onsetStrength(pairs: Float32Array, count: number): number[] {
  const mel = (hertz: number): number => Math.log(1 + hertz / 700);
  const frames = banded(pairs, ONSET_FRAMES, count, ONSET_BANDS, (hertz) =>
    Math.floor((ONSET_BANDS * mel(hertz)) / mel(RATE / THINNING / 2)),
  );
  const floor =
    frames.reduce((top, magnitudes) => Math.max(top, ...magnitudes), 0) /
    10 ** (RANGE_DECIBELS / 20);
  const levels = frames.map((magnitudes) =>
    magnitudes.map((magnitude) => 20 * Math.log10(Math.max(magnitude, floor))),
  );
  return levels
    .slice(1)
    .map((bands, i) =>
      bands.reduce((sum, level, band) => sum + Math.max(level - levels[i][band], 0), 0),
    );
}

function correlation(a: number[], b: number[]): number {
  const [x, y] = [a, b].map((values) => {
    const mean = values.reduce((sum, value) => sum + value) / values.length;
    return values.map((value) => value - mean);
  });
  const dot = (p: number[], q: number[]): number =>
    p.reduce((sum, value, i) => sum + value * q[i], 0);
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

/** Returns Pearson's correlation of each feature, over the length of the shorter rendering. */
export function likeness(a: Float32Array, b: Float32Array): { chroma: number; onsets: number } {
  const count = Math.min(a.length, b.length);
  return {
    chroma: correlation(chroma(a, count), chroma(b, count)),
    onsets: correlation(onsetStrength(a, count), onsetStrength(b, count)),
  };
}
