// The bands of `noise_bands`, and spectra as text.

import { bandHertz, NOISE_BANDS } from "../../scripts/engine/tables";
import { SILENCE } from "../../scripts/graph/spectra";
import { total } from "./notes";

export const BANDS = [...Array(NOISE_BANDS).keys()];
/** This is the Q of each of a band's two filters in the engine. */
const BAND_Q = 2.2;
const HIGHEST_HERTZ = 20000;
const SHARPENING_STEPS = 2;

/** The lowest band also stands for all that lies below it. */
export function bandEdges(band: number): [low: number, high: number] {
  return [band === 0 ? 30 : bandHertz(band - 0.5), bandHertz(band + 0.5)];
}

/** For each of the engine's bands, the share of its power that lies between the edges of each band. */
const SPILL = BANDS.map((band) => {
  const powerBetween = (low: number, high: number): number => {
    let power = 0;
    for (let hertz = low; hertz < high; hertz *= 1.002) {
      const ratio = hertz / bandHertz(band);
      power += hertz / (1 + (BAND_Q * (ratio - 1 / ratio)) ** 2) ** 2;
    }
    return power;
  };
  const whole = powerBetween(10, HIGHEST_HERTZ);
  return BANDS.map((other) => powerBetween(...bandEdges(other)) / whole);
});

/** The powers to give the engine's bands so that, with their overlap, they make these. It is Richardson and Lucy's deconvolution. */
export function withoutOverlap(powers: readonly number[]): number[] {
  let guess = [...powers];
  for (let step = 0; step < SHARPENING_STEPS; step++) {
    const made = BANDS.map((band) =>
      total(guess.map((power, source) => power * SPILL[source][band])),
    );
    guess = guess.map(
      (power, source) =>
        (power *
          total(BANDS.map((band) => (SPILL[source][band] * powers[band]) / (made[band] || 1)))) /
        total(SPILL[source]),
    );
  }
  return guess;
}

/**
 * One note's lines. A column that never comes above `floor` is silent. The others are kept from falling
 * far below it, as the engine would then fade them too soon.
 */
export function spectraLines(
  note: number,
  times: readonly number[],
  powers: readonly (readonly number[])[],
  floor: number,
): string[] {
  const isHeard = powers[0].map((_, column) => powers.some((frame) => frame[column] > floor));
  const columns = Math.max(isHeard.lastIndexOf(true) + 1, 1);
  return times.map((seconds, time) => {
    const words = powers[time]
      .slice(0, columns)
      .map((power, column) =>
        isHeard[column]
          ? String(
              Math.min(
                Math.round(
                  -10 * Math.log10(Math.max(power, floor * 0.01 ** (1 + time / times.length))),
                ),
                99,
              ) + 0,
            )
          : SILENCE,
      );
    return `${note} ${seconds}: ${words.join(" ")}`;
  });
}
