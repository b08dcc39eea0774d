import type { Family, InstrumentModel, Measured } from "../instrument";
import type { Preset } from "../preset";
import { AMBIENCE } from "./ambience";
import { BRASS } from "./brass";
import { FOLEY } from "./foley";
import { KEYS, ORGANS } from "./keys";
import { KIT } from "./kit";
import { MACHINES } from "./machines";
import { MALLETS } from "./mallets";
import { BASSES, PLUCKED } from "./plucked";
import { STRINGS, VOICES } from "./strings";
import { LEADS, PADS } from "./synthesizers";
import { WEAPONS } from "./weapons";
import { WINDS } from "./winds";

const FAMILIES: readonly Family[] = [
  KEYS,
  ORGANS,
  MALLETS,
  PLUCKED,
  BASSES,
  STRINGS,
  VOICES,
  BRASS,
  WINDS,
  LEADS,
  PADS,
  KIT,
  AMBIENCE,
  FOLEY,
  MACHINES,
  WEAPONS,
];

export interface NaturalSource extends InstrumentModel {
  readonly category: string;
}

/** The sources of all natural presets, by preset name. */
export const NATURAL_SOURCES: ReadonlyMap<string, NaturalSource> = new Map(
  FAMILIES.flatMap(({ category, instruments }) =>
    Object.entries(instruments).map(
      ([name, instrument]) => [name, { ...instrument, category }] as const,
    ),
  ),
);

/** What `npm run presets` finds by playing a preset, so that a game does not have to. */
export interface Calibration {
  /** This amplitude gives the preset the loudness that all presets share. */
  readonly amplitude: number;
  /** These two are for a preset of the bank: its level in a song, and how long it goes on after its note. */
  readonly decibels?: number;
  readonly tailSeconds?: number;
}

/** `measured` are the numbers that the source's method gave. */
export function naturalPreset(
  { category, make }: NaturalSource,
  measured: Measured | undefined,
  amplitude: number,
): Preset {
  const { build, properties } = make(measured as never);
  return { category, build, properties: { ...properties, amplitude } };
}
