// A sequence's tracks as properties, such as "tracks/0/volume".

import {
  BOOL,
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
import { MixerValues, TRACK_LEVEL_NAMES, type TrackLevel } from "../../control/song/mixer-values";
import { VARIATIONS } from "../../parameters/limits";
import { PROGRAM_NAMES } from "../../sequence/bank";
import type { Composition } from "../../sequence/composition";
import { checkProgram, PANS, SENDS, TRACK_LEVELS } from "../../sequence/limits";
import { Track } from "../../sequence/track";

export const PATCH = resourceOrNull("SynthPatch");
export const PROGRAM: Type<number> = {
  ...int(),
  check: checkProgram,
  hint: Hint.Enum,
  hintString: PROGRAM_NAMES,
};

const FIELDS: Record<string, { type: Type; initial?: Value }> = {
  name: { type: STRING },
  patch: { type: PATCH },
  program: { type: PROGRAM },
  variation: { type: int(VARIATIONS), initial: 0n },
  volume: { type: float({ ...TRACK_LEVELS, sliderMax: 2 }), initial: 1 },
  pan: { type: float(PANS), initial: 0 },
  mute: { type: BOOL, initial: false },
  reverb: { type: float(SENDS), initial: 0 },
  chorus: { type: float(SENDS), initial: 0 },
};

export interface TrackOwner {
  readonly self: Variant;
  readonly composition: Composition<Variant>;
  change(change: () => unknown, hasNewTracks: boolean): unknown;
  checkPatch(value: unknown): Variant | null;
}

/** Lists the tracks' properties for the inspector. They are saved as a part of `data`. */
export function listTracks(tracks: readonly Track<Variant>[]): PropertyInfo[] {
  return tracks.flatMap((track, index) =>
    Object.entries(FIELDS)
      .filter(([name]) => (name !== "program" && name !== "variation") || track.patch === null)
      .map(([name, { type }]) => describe(`tracks/${index}/${name}`, type, Usage.Editor)),
  );
}

export function trackProperty(owner: TrackOwner, path: string): PathProperty | undefined {
  const [group, index, name, rest] = path.split("/");
  const track =
    group === "tracks" && rest === undefined
      ? owner.composition.tracks[index as unknown as number]
      : undefined;
  if (!(track instanceof Track && Object.hasOwn(FIELDS, name))) return undefined;
  const { type, initial } = FIELDS[name];
  return {
    type,
    initial,
    get: () => toGodot(type, Reflect.get(track, name)),
    set: TRACK_LEVEL_NAMES.includes(name as TrackLevel)
      ? (value) => {
          Reflect.set(track, name, value);
          MixerValues.updateTrack(owner.composition as Composition, track, name as TrackLevel);
          owner.self.callOnLeaving("emit_changed");
        }
      : (value) => {
          if (name === "patch") owner.checkPatch(value);
          owner.change(() => Reflect.set(track, name, value), name === "patch");
        },
  };
}
