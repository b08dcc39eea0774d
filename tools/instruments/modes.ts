// Measures a bar, a bell, a drum or a cymbal.

import type { TimedPatch } from "../../scripts/control/offline";
import { clamp, noteToHertz } from "../../scripts/engine/dsp/math";
import { transform, transformBack, zeros } from "../../scripts/graph/fourier";
import {
  MEASURED_MIDI_VELOCITY,
  type MeasuredModes,
  type ModeMethod,
} from "../../scripts/instruments/instrument";
import { median } from "../statistics";
import { BANDS, bandEdges, spectraLines, withoutOverlap } from "./bands";
import { type Mode, magnitudesOf, overlaps, takeOutModes } from "./mode-fitting";
import { mean, play, powerBetween, RATE, releaseSeconds, rounded, total } from "./notes";

const LONGEST_SECONDS = 4;
/** A sound ends where it has fallen by 63 dB. */
const END_POWER = 5e-7;
const NOISE_TIMES = [0.003, 0.012, 0.03, 0.06, 0.12, 0.22, 0.4, 0.7, 1.2, 2, 3.2];
/** Bands that stay 72 dB below the sound's peak are left out. */
const NOISE_FLOOR = 6e-8;
const BENDS = [1, 2, 3, 4.5, 6, 9, 12, 18, 24, 36].flatMap((semitones) =>
  [0.008, 0.015, 0.03, 0.06, 0.12, 0.25].map((seconds) => [semitones, seconds] as const),
);
/** A mode within this many cents of a harmonic of the key is the one that the ear takes the pitch from. */
const TUNING_CENTS = 70;
/** Modes that lie further from that harmonic would move the pitch as they die away, one after another. */
const WIDEST_SPLIT_CENTS = 10;
/** The `frequency` of a sound that has no modes. */
const NOMINAL_HERTZ = 440;

type Bend = MeasuredModes["bend"];

/** The louder channel from its first sound to its end, with a peak of 1. */
function trimmed(sound: readonly Float32Array[]): Float64Array {
  const [louder] = sound.toSorted((a, b) => powerBetween([b], 0, 1) - powerBetween([a], 0, 1));
  const peak = louder.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const samples = louder.subarray(louder.findIndex((x) => Math.abs(x) > 0.02 * peak));
  const powers = Array.from({ length: 100 * LONGEST_SECONDS }, (_, i) =>
    powerBetween([samples], i / 100, (i + 1) / 100),
  );
  const end = powers.findLastIndex((power) => power > END_POWER * Math.max(...powers)) + 2;
  return Float64Array.from(samples.subarray(0, (Math.max(end, 6) * RATE) / 100), (x) => x / peak);
}

/** Resamples a sound so that a pitch with this bend stands still. `direction` -1 puts the bend back. */
function straightened(samples: Float64Array, bend: Bend, direction = 1): Float64Array {
  if (!bend) return samples.slice();
  let position = 0;
  return samples.map((_, i) => {
    const [whole, x] = [Math.floor(position), position % 1];
    const semitones = bend[0] * Math.exp(-(direction > 0 ? position : i) / (bend[1] * RATE));
    position += 2 ** ((-direction * semitones) / 12);
    return (samples[whole] ?? 0) * (1 - x) + (samples[whole + 1] ?? 0) * x;
  });
}

/** The modes, and their sum. */
function fitModes(
  samples: Float64Array,
  most: number,
  bend: Bend,
): { modes: Mode[]; modal: Float64Array } {
  const straight = straightened(samples, bend);
  const rest = straight.slice();
  const modes = takeOutModes(rest, most);
  return {
    modes,
    modal: straightened(
      straight.map((x, i) => x - rest[i]),
      bend,
      -1,
    ),
  };
}

/** The bend, of at most so many semitones, with which a few modes explain most of the sound. */
function bendOf(samples: Float64Array, mostSemitones: number): Bend {
  const start = samples.subarray(0, RATE / 2);
  const errorOf = (bend: Bend): number =>
    total(fitModes(start, 2, bend).modal.map((x, i) => (x - start[i]) ** 2));
  const [best] = BENDS.filter(([semitones]) => semitones <= mostSemitones)
    .map((bend) => ({ bend, error: errorOf(bend) }))
    .sort((a, b) => a.error - b.error);
  return best?.error < 0.9 * errorOf(undefined) ? best.bend : undefined;
}

/** For each band, the share of its power that is not in peaks. */
function flatShares(samples: Float64Array): number[] {
  const { magnitudes, binHertz } = magnitudesOf(samples);
  return BANDS.map((band) => {
    const powers = magnitudes
      .subarray(...bandEdges(band).map((hertz) => Math.round(hertz / binHertz)))
      .map((x) => x * x);
    return Math.min(median(powers) / Math.LN2 / mean(powers), 1) || 0;
  });
}

/**
 * A short mode that overlaps a longer one is that one's quick first decay, or its slow start. It gets the
 * same frequency, and the sign that says which.
 */
function withLevels(modes: readonly Mode[], seconds: number): (Mode & { level: number })[] {
  return modes.map((mode) => {
    const [main] = modes
      .filter((other) => overlaps(mode, other.hertz, seconds))
      .sort((a, b) => b.decay - a.decay);
    const sign = Math.sign(main.sin) * Math.sign(mode.cos * main.cos + mode.sin * main.sin);
    return { ...mode, hertz: main.hertz, level: sign * Math.hypot(mode.cos, mode.sin) };
  });
}

/** For each time, the power in each band. */
function bandPowers(samples: Float64Array, times: readonly number[]): number[][] {
  const size = 2 ** Math.ceil(Math.log2(samples.length + RATE / 10));
  const whole = zeros(size);
  whole[0].set(samples);
  transform(...whole);
  const edges = [
    0,
    ...times.slice(1).map((seconds, i) => Math.sqrt(seconds * times[i])),
    1.3 * times[times.length - 1],
  ];
  const byBand = BANDS.map((band) => {
    const [low, high] = bandEdges(band);
    // Sharp edges would ring for long before and after a click.
    const rise = (hertz: number, edge: number): number =>
      Math.sin(0.5 * Math.PI * Math.min(Math.max(0.5 + 3 * Math.log2(hertz / edge), 0), 1));
    const part = zeros(size);
    for (let bin = 1; bin < size / 2; bin++) {
      const hertz = (bin * RATE) / size;
      const gain = (2 * rise(hertz, low) * rise(high, hertz)) / size;
      for (const axis of [0, 1]) part[axis][bin] = whole[axis][bin] * gain;
    }
    transformBack(part);
    const powers = part[0].map((x, i) => x * x + part[1][i] ** 2);
    return times.map((_, i) =>
      mean(powers.subarray(Math.round(edges[i] * RATE), Math.round(edges[i + 1] * RATE))),
    );
  });
  return times.map((_, time) => byBand.map((powers) => powers[time]));
}

/**
 * Returns the noise that the modes leave in each band. Peaks in that residual are counted as the
 * modes' own error, unless the sound `isDense`.
 */
function noiseLines(samples: Float64Array, modal: Float64Array, isDense: boolean): string[] {
  const shares = isDense ? BANDS.map(() => 1) : flatShares(samples.map((x, i) => x - modal[i]));
  const times = NOISE_TIMES.filter((seconds, i) => i < 3 || 1.15 * seconds < samples.length / RATE);
  const [whole, explained, rest] = [samples, modal, samples.map((x, i) => x - modal[i])].map(
    (each) => bandPowers(each, times),
  );
  const frames = times.map((_, time) =>
    withoutOverlap(
      BANDS.map(
        (band) =>
          shares[band] *
          Math.max(
            Math.min(rest[time][band], whole[time][band] - explained[time][band]),
            0.1 * rest[time][band],
          ),
      ),
    ),
  );
  // Only a band that falls between the last two spectra goes on falling.
  const [before, last] = frames.slice(-2);
  frames[frames.length - 1] = last.map((power, band) => Math.min(power, before[band] / 2));
  return spectraLines(60, times, frames, NOISE_FLOOR);
}

function energyOf({ cos, sin, decay }: Mode): number {
  return (cos * cos + sin * sin) * decay;
}

/** The frequency that gets a ratio of 1, so that the mode which gives the pitch is exactly in tune. */
function fundamentalOf(modes: readonly Mode[], key: number | undefined): number {
  const strongest = modes.toSorted((a, b) => energyOf(b) - energyOf(a));
  if (key === undefined) return strongest[0]?.hertz ?? NOMINAL_HERTZ;
  for (const { hertz } of strongest.slice(0, 6)) {
    const octaves = Math.log2(hertz / noteToHertz(key));
    if (1200 * Math.abs(octaves - Math.round(octaves)) < TUNING_CENTS)
      return hertz / 2 ** Math.round(octaves);
  }
  return noteToHertz(key);
}

/** Moves the modes round each octave of the note so that they are in tune with it. Those that ring on count most. */
function tunedRatios(modes: readonly Mode[], hertz: number): number[] {
  const octavesOf = (mode: Mode): number => Math.log2(mode.hertz / hertz);
  const weightOf = (mode: Mode): number => energyOf(mode) * mode.decay;
  return modes.map((mode) => {
    const octave = Math.round(octavesOf(mode));
    const near = modes.filter((other) => 1200 * Math.abs(octavesOf(other) - octave) < TUNING_CENTS);
    const error =
      total(near.map((other) => weightOf(other) * (octavesOf(other) - octave))) /
      total(near.map(weightOf));
    if (!near.includes(mode)) return 2 ** octavesOf(mode);
    const cents = 1200 * (octavesOf(mode) - octave - error);
    return 2 ** (octave + clamp(cents, -WIDEST_SPLIT_CENTS, WIDEST_SPLIT_CENTS) / 1200);
  });
}

export function measureModes(
  reference: TimedPatch,
  { key, mostModes, mostBend = 0, isDense = false }: ModeMethod,
): MeasuredModes {
  const seconds = LONGEST_SECONDS + 0.2;
  const note = {
    key: key ?? null,
    velocity: MEASURED_MIDI_VELOCITY / 127,
    heldSeconds: seconds,
    seconds,
  };
  const samples = trimmed(play(reference, note));
  const bend = bendOf(samples, mostBend);
  const fitted = fitModes(samples, mostModes, bend);
  const modes = withLevels(fitted.modes, samples.length / RATE);
  const hertz = fundamentalOf(modes, key);
  return {
    hertz: rounded(key === undefined ? hertz : noteToHertz(key), 5),
    ratios: (key === undefined
      ? modes.map((mode) => mode.hertz / hertz)
      : tunedRatios(modes, hertz)
    ).map((ratio) => rounded(ratio, 4)),
    levels: modes.map(({ level }) => rounded(level, 2)),
    decays: modes.map(({ decay }) => rounded(decay, 2)),
    noise: noiseLines(samples, fitted.modal, isDense),
    bend,
    seconds: rounded(samples.length / RATE, 2),
    releaseSeconds:
      key === undefined
        ? 0
        : Math.min(
            releaseSeconds(reference, { ...note, heldSeconds: 0.1 }),
            rounded((3 * samples.length) / RATE, 2),
          ),
  };
}
