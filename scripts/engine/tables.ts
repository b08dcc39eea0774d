// The layouts of the tables of floats that units read. A curve's table is its points, with x and y
// alternating.

export const MAX_MODES: i32 = 512;
/** Modes are worked on in groups of this many, and the last group is filled with silent ones. */
export const MODE_GROUP: i32 = 8;

/** A table of modes is these lists, one after another and all equally long. */
export enum ModeList {
  Ratios,
  Levels,
  /** Each mode's T60 in seconds, or 0 for a mode that never decays. */
  Decays,
  Count,
}

/**
 * A table of spectra is this header, its notes, its times in seconds, and then a spectrum for each time
 * of each note. A spectrum has the power of each column.
 */
export enum SpectraHeader {
  Notes,
  Times,
  Columns,
  Words,
}

/** The first columns are one harmonic each. Each later one stands for all harmonics in a quarter of an octave. */
export const SINGLE_HARMONICS: i32 = 20;
export const COLUMNS_PER_OCTAVE: i32 = 4;
export const MAX_COLUMNS: i32 = 32;
export const MAX_HARMONICS: i32 = 160;
export const MAX_PLAYERS: i32 = 8;

/** Returns the column that holds a harmonic. Harmonics count from 1, and columns from 0. */
export function columnOfHarmonic(harmonic: i32): i32 {
  if (harmonic <= SINGLE_HARMONICS) return harmonic - 1;
  const octaves = Math.log2(((harmonic as f64) - 0.5) / SINGLE_HARMONICS);
  return SINGLE_HARMONICS + (Math.floor(octaves * COLUMNS_PER_OCTAVE) as i32);
}

/** For a noise, the columns are bands of half an octave. */
export const NOISE_BANDS: i32 = 16;
export const LOWEST_BAND_HERTZ: f64 = 80.0;

export function bandHertz(band: f64): f64 {
  return LOWEST_BAND_HERTZ * Math.pow(2.0, 0.5 * band);
}

/** The arguments of `Op.Harmonics`. */
export enum HarmonicsInput {
  Table,
  Hertz,
  Tilt,
  Players,
  Vibrato,
  VibratoHertz,
  Drift,
  Shimmer,
  Jitter,
  Ring,
}
