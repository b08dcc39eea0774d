// A sequence's tracks as properties, such as "tracks/0/volume".

import {
  describe,
  float,
  Hint,
  int,
  type PathProperty,
  type PropertyInfo,
  resourceOrNull,
  STRING,
  type Type,
  toGodot,
  Usage,
  type Value,
  type Variant,
} from "../../binding";
import { DRUMS } from "../../engine/song/protocol";
import { programName } from "../../sequence/bank";
import { checkProgram, PANS, TRACK_LEVELS } from "../../sequence/limits";
import type { Track } from "../../sequence/track";

export const PATCH = resourceOrNull("SynthPatch");
export const PROGRAM: Type<number> = {
  ...int(),
  check: checkProgram,
  hint: Hint.Enum,
  hintString: Array.from({ length: DRUMS + 1 }, (_, program) => programName(program)).join(),
};

const FIELDS: Record<string, { type: Type; initial?: Value }> = {
  name: { type: STRING },
  patch: { type: PATCH },
  program: { type: PROGRAM },
  volume: { type: float({ ...TRACK_LEVELS, sliderMax: 2 }), initial: 1 },
  pan: { type: float(PANS), initial: 0 },
};

/** They are saved as a part of `data`. */
export function listTracks(tracks: readonly Track<Variant>[]): PropertyInfo[] {
  return tracks.flatMap((track, index) =>
    Object.entries(FIELDS)
      .filter(([name]) => name !== "program" || track.patch === null)
      .map(([name, { type }]) => describe(`tracks/${index}/${name}`, type, Usage.Editor)),
  );
}

/** `edit` makes the change that it is given. */
export function trackProperty(
  tracks: readonly Track<Variant>[],
  path: string,
  edit: (change: () => void, name: string) => void,
): PathProperty | undefined {
  const [, index, name] = /^tracks\/(\d+)\/(\w+)$/.exec(path) ?? [];
  const track = tracks[Number(index)];
  if (!track || !Object.hasOwn(FIELDS, name)) return undefined;
  return {
    ...FIELDS[name],
    get: () => toGodot(FIELDS[name].type, Reflect.get(track, name)),
    set: (value) => edit(() => Reflect.set(track, name, value), name),
  };
}
