// Every key of every natural instrument.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { noteToHertz } from "../../scripts/engine/dsp/math";
import { DRUMS } from "../../scripts/engine/song/protocol";
import { readPatch } from "../../scripts/formats/patch-file";
import { NATURAL_SOURCES } from "../../scripts/instruments/natural";
import { PLACES } from "../../scripts/instruments/natural/places";
import { greatestPower, PowerSpectrum, play } from "../../tools/instruments/notes";
import { ADDON } from "../../tools/paths";
import { peakOf } from "../support/sound";

/** The power-weighted pitch of all that lies within 45 cents of the harmonics, against theirs. */
function centsOff(spectrum, hertz, multiples) {
  let [weighted, power] = [0, 0];
  for (const multiple of multiples) {
    const centre = (multiple * hertz) / spectrum.binHertz;
    const reach = Math.max(0.026 * centre, 5);
    for (let bin = Math.ceil(centre - reach); bin < centre + reach; bin++) {
      weighted += (spectrum.powers[bin] ?? 0) * (bin / centre);
      power += spectrum.powers[bin] ?? 0;
    }
  }
  return 1200 * Math.log2(weighted / power);
}

const LOWEST_KEY = 24;
/** These have a height, and no pitch to tune to. */
const UNPITCHED = ["woodblock", "taiko", "melodic_tom", "synth_drum"];

const MEASURED = [...NATURAL_SOURCES].filter(
  ([name, { method }]) => method && (PLACES.get(name)?.program ?? DRUMS) !== DRUMS,
);

describe.each(MEASURED)("%s", (name, { method }) => {
  const patch = readPatch(join(ADDON, "presets/natural", `${name}.tres`));
  const [lowest, highest] = method.keys ?? [method.key - 15, method.key + 15];
  const keys = Array.from({ length: highest - lowest + 13 }, (_, i) => lowest - 6 + i).filter(
    (key) => key >= LOWEST_KEY,
  );
  // A section's players take seconds to wander round their mean.
  const seconds = method.isSustained ? 2.7 : 1.3;
  const withoutNoise = Object.fromEntries(
    [...patch.graph.compile().lines]
      .filter(([, { range }]) => range?.min === 0 && range.max === 3)
      .map(([line]) => [`lines/${line}`, 0]),
  );

  test("is in tune and even, on each key and six past either end", () => {
    const levels = keys.map((key) => {
      const sound = play(
        { ...patch, ...withoutNoise },
        { key, velocity: 0.6, heldSeconds: seconds, seconds },
      );
      // A stiff string's higher partials are sharp, as they should be.
      const multiples = method.isStiff
        ? [1]
        : method.kind === "modes"
          ? [0.5, 1, 2, 4]
          : [1, 2, 3, 4];
      const cents = centsOff(
        new PowerSpectrum(sound, seconds / 2, seconds),
        noteToHertz(key),
        multiples,
      );
      if (!UNPITCHED.includes(name)) expect(Math.abs(cents), `key ${key}`).toBeLessThan(5);
      return 10 * Math.log10(greatestPower(sound));
    });
    const steps = levels.slice(1).map((level, i) => level - levels[i]);
    expect(peakOf(steps)).toBeLessThan(3);
  });
});
