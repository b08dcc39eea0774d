// The natural bank, which is built from its instruments' sources as they are first played.

import { asset } from "../assets";
import { DRUMS } from "../engine/song/protocol";
import type { Graph } from "../graph/graph";
import type { Measured } from "../instruments/instrument";
import {
  type Calibration,
  NATURAL_SOURCES,
  type NaturalSource,
  naturalPreset,
} from "../instruments/natural";
import { PLACES } from "../instruments/natural/places";
import { patchOf } from "../instruments/preset";
import { interruptibly } from "../interruptibly";
import { DEFAULT_SOUND } from "../parameters/table";
import {
  Bank,
  type BuiltInSound,
  generalMidiPrograms,
  type InstrumentSet,
  type Place,
  placeName,
} from "./bank";

/** As the build embeds it for each preset of the bank. */
export interface NaturalNumbers extends Calibration {
  readonly measured?: Measured;
}

const NAMES = new Map([...PLACES].map(([name, { program, key }]) => [`${program} ${key}`, name]));
const numbers = new Map<string, NaturalNumbers>();
const sounds = new Map<string, BuiltInSound>();

function nameAt({ program, key }: Place): string | undefined {
  return NAMES.get(`${program} ${key}`);
}

function numbersOf(name: string): NaturalNumbers {
  if (!numbers.has(name)) numbers.set(name, JSON.parse(asset(`natural/${name}`)));
  return numbers.get(name) as NaturalNumbers;
}

function soundOf(name: string, place: Place): BuiltInSound {
  const { measured, amplitude, tailSeconds } = numbersOf(name);
  const preset = naturalPreset(NATURAL_SOURCES.get(name) as NaturalSource, measured, amplitude);
  const makeGraph = (): Graph => patchOf(preset).graph;
  const { duration, ...properties } = preset.properties;
  return {
    name: placeName(place),
    design: {
      sound: { ...DEFAULT_SOUND, ...properties },
      duration,
      graph: makeGraph().compile(),
      lines: new Map(),
    },
    tailSeconds,
    hasTakes: place.program === DRUMS,
    makeGraph,
  };
}

export const NATURAL_INSTRUMENTS: InstrumentSet = {
  find(place) {
    const name = nameAt(place);
    if (name && !sounds.has(name)) {
      const sound = interruptibly(() => soundOf(name, place));
      // Another thread may have built it meanwhile.
      if (!sounds.has(name)) sounds.set(name, sound);
    }
    return name ? sounds.get(name) : undefined;
  },
  decibelsAt(place) {
    const name = nameAt(place);
    return name ? numbersOf(name).decibels : undefined;
  },
  programs: generalMidiPrograms,
};

/** What a song plays unless it is told otherwise. It is never given a patch. */
export const NATURAL_BANK = new Bank<never>((patch) => patch);
NATURAL_BANK.instruments = NATURAL_INSTRUMENTS;
