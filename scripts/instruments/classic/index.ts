import type { Preset } from "../preset";
import { CYMBALS } from "./cymbals";
import { DRUMS } from "./drums";
import { EFFECTS } from "./effects";
import { KEYS } from "./keys";
import { MALLETS } from "./mallets";
import { ORGANS } from "./organs";
import { PADS } from "./pads";
import { PLUCKED } from "./plucked";

/** The released presets that have a graph. Each of the others is a list of properties, and its file is its source. */
export const CLASSIC_PRESETS: Record<string, Preset> = {
  ...CYMBALS,
  ...DRUMS,
  ...EFFECTS,
  ...KEYS,
  ...MALLETS,
  ...ORGANS,
  ...PADS,
  ...PLUCKED,
};
