// The properties of SynthSequence.

import {
  BOOL,
  builtIn,
  float,
  int,
  type Property,
  resourceOrNull,
  type Type,
  type Variant,
} from "../../binding";
import type { Slider } from "../../checks";
import { VOICE_COUNTS } from "../../parameters/limits";
import type { Composition } from "../../sequence/composition";
import {
  BAR_BEATS,
  BEATS,
  EFFECT_LEVELS,
  REVERB_DECAYS,
  TEMPOS,
  VOLUME_DECIBELS,
} from "../../sequence/limits";

type Song = Composition<Variant>;

interface SettingsOwner {
  readonly composition: Song;
  change(change: () => unknown): unknown;
  changeLevel(change: () => unknown): void;
  bank: Variant | null;
  wholeBarBeats(): number;
  store(): Variant;
  restore(data: Variant): void;
}

const SOME_BEATS = float({ ...BEATS, sliderMax: 64 });

function setting(
  name: string,
  field: keyof Song,
  type: Type,
  help: string,
): Property<SettingsOwner> {
  return {
    name,
    type,
    help,
    get: ({ composition }) => composition[field],
    set: (owner, value) => owner.change(() => Reflect.set(owner.composition, field, value)),
  };
}

/** A setting that can be tweened while the sequence plays. */
function level(
  name: string,
  field: keyof Song,
  range: Slider,
  help: string,
): Property<SettingsOwner> {
  return {
    ...setting(name, field, float(range), help),
    set: (owner, value) => owner.changeLevel(() => Reflect.set(owner.composition, field, value)),
  };
}

export const SEQUENCE_PROPERTIES: Property<SettingsOwner>[] = [
  {
    ...setting(
      "bpm",
      "bpm",
      float({ ...TEMPOS, sliderMax: 300 }),
      "The tempo at the start. Writing it scales the whole tempo map.",
    ),
    isDerived: true,
  },
  {
    ...setting(
      "beats_per_bar",
      "beatsPerBar",
      int({ min: 1, max: BAR_BEATS.max, sliderMax: 16 }),
      "The length of a bar at the start. A bar of 7/8 from a MIDI file reads as 4, and still has 3.5.",
    ),
    get: (owner) => owner.wholeBarBeats(),
    isDerived: true,
  },
  setting(
    "length_beats",
    "lengthBeats",
    SOME_BEATS,
    "The length. At 0 it lasts to the end of the last bar that has a note, and a MIDI file's loop to its end of track. Tails ring on after it.",
  ),
  setting(
    "loop",
    "loop",
    BOOL,
    "Whether it goes on from `loop_start_beat` at the end. Tails ring on across the loop point.",
  ),
  setting(
    "loop_start_beat",
    "loopStartBeat",
    SOME_BEATS,
    "Where the loop begins. One that is not before the end counts as 0.",
  ),
  setting(
    "max_voices",
    "maxVoices",
    int(VOICE_COUNTS),
    "The most notes at once, on all tracks together and with those that are released. One more takes the voice of the oldest released note, or else of the oldest held one.",
  ),
  {
    name: "bank",
    type: resourceOrNull("SynthBank"),
    help: "What tracks with no patch play. Null is the project setting `timbrel/default_bank`, which starts as the natural bank.",
    get: (owner) => owner.bank,
    set: (owner, bank) => {
      owner.bank = bank as Variant | null;
    },
  },
  level(
    "volume_db",
    "volumeDb",
    { ...VOLUME_DECIBELS, unit: "dB" },
    "The level of the whole piece, before its limiter.",
  ),
  level(
    "reverb",
    "reverb",
    EFFECT_LEVELS,
    "How much is heard of the reverb that the tracks send to. At 0 it costs nothing.",
  ),
  level(
    "reverb_decay",
    "reverbDecay",
    { ...REVERB_DECAYS, unit: "s", isLogarithmic: true },
    "The time in which the reverb falls by 60 dB.",
  ),
  level(
    "chorus",
    "chorus",
    EFFECT_LEVELS,
    "How much is heard of the chorus that the tracks send to. At 0 it costs nothing.",
  ),
  {
    name: "data",
    type: builtIn("Dictionary"),
    help: "The tracks, the tempo map and the markers as they are saved.",
    isStorageOnly: true,
    get: (owner) => owner.store(),
    set: (owner, data) => owner.restore(data as Variant),
  },
];
