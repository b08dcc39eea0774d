// Integrated loudness, as ITU-R BS.1770 defines it.

/** The engine's K-weighting filter is designed for this rate. */
export const LOUDNESS_SAMPLE_RATE = 48000;
export const LOUDNESS_STEP_SECONDS = 0.1;
const STEPS_IN_BLOCK = 4;
const OFFSET_DECIBELS = -0.691;
const ABSOLUTE_GATE_LUFS = -70;
const RELATIVE_GATE_LU = -10;

function lufsOf(powers: readonly number[]): number {
  const sum = powers.reduce((total, power) => total + power, 0);
  return OFFSET_DECIBELS + 10 * Math.log10(sum / Math.max(powers.length, 1));
}

/**
 * Returns the gated loudness in LUFS, given the K-weighted power of each step summed over the
 * channels.
 */
export function gatedLoudness(powers: readonly number[]): number {
  const blocks = Array.from(
    { length: Math.max(powers.length - STEPS_IN_BLOCK + 1, 1) },
    (_, first) =>
      powers
        .slice(first, first + STEPS_IN_BLOCK)
        .reduce((sum, power) => sum + power / STEPS_IN_BLOCK, 0),
  );
  const above = (lufs: number): number[] => blocks.filter((power) => lufsOf([power]) > lufs);
  return lufsOf(
    above(Math.max(lufsOf(above(ABSOLUTE_GATE_LUFS)) + RELATIVE_GATE_LU, ABSOLUTE_GATE_LUFS)),
  );
}
