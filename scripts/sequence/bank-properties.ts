// The names under which a bank's patches and its own instruments are saved.

import { DRUMS } from "../engine/song/protocol";
import { type InstrumentSet, type Place, placeName } from "./bank";
import { CLASSIC_INSTRUMENTS } from "./classic";
import { NATURAL_INSTRUMENTS } from "./natural";

/** The values of a bank's `built_in`. */
export const BUILT_IN_SETS: ReadonlyMap<string, InstrumentSet> = new Map([
  ["natural", NATURAL_INSTRUMENTS],
  ["classic", CLASSIC_INSTRUMENTS],
]);

/** Only the numbers in a place's path count. The words after them are for the inspector. */
const PLACE_PATH = /^(programs|drums)(?:_(\d+))?\/(\d+)(?:_\w*)?$/;

/**
 * Returns a place's property name, such as "programs/40_violin", or "drums_8/36_bass_drum" for kit
 * 8.
 */
export function propertyOfPlace(place: Place): string {
  const { program, variation, key } = place;
  const words = placeName(place).toLowerCase().replace(/\W+/g, "_");
  const group = `${program === DRUMS ? "drums" : "programs"}${variation > 0 ? `_${variation}` : ""}`;
  return `${group}/${program === DRUMS ? key : program}_${words}`;
}

export function placeOfProperty(path: string): Place | undefined {
  const [, group, variation = 0, index] = PLACE_PATH.exec(path) ?? [];
  if (!(Number(index) <= 127 && Number(variation) <= 127)) return undefined;
  const isDrum = group === "drums";
  return {
    program: isDrum ? DRUMS : Number(index),
    variation: Number(variation),
    key: isDrum ? Number(index) : 0,
  };
}
