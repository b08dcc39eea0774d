// Makes a song's instrument from a patch. Its place in the bank decides its role, its level and its
// choke group.

import { Parameter, SETUP_PARAMETERS, Setup } from "../../engine/protocol";
import { DRUMS, Role } from "../../engine/song/protocol";
import type { Bank, Found, Place } from "../../sequence/bank";
import { CHOKE_GROUPS, entryAt } from "../../sequence/general-midi";
import type { Design } from "../../sound/design";
import { type EnginePort, type PortBuilder, SharedPart, setupOf } from "../engine-port";
import { tailSeconds } from "./tails";

/**
 * A SoundFont balances its own instruments, so all get this one level. At it, TimGM6mb is as loud
 * as the classic bank.
 */
const SOUNDFONT_DECIBELS = -13;
/** A drum on a key that General MIDI leaves free gets this level. */
const USUAL_DRUM_DECIBELS = -15;

export interface InstrumentParts {
  readonly setup: SharedPart;
  readonly design: Design;
}

/** No value may refer to its design, or only the garbage collector could free that design's samples. */
const known = new WeakMap<Design, Map<string, SharedPart>>();

/**
 * Returns the gain in decibels that a patch of the presets' usual loudness gets at this place of a
 * bank.
 */
export function placeDecibels(bank: Bank, place: Place, design: Design): number {
  return design.graph.layers > 0
    ? SOUNDFONT_DECIBELS
    : (bank.decibelsAt(place) ?? entryAt(place.program, place.key)?.[2] ?? USUAL_DRUM_DECIBELS);
}

function instrumentOf(
  design: Design,
  role: Role,
  decibels: number,
  chokeGroup: number,
  findTail: () => number,
  hasTakes = false,
): InstrumentParts {
  const made = known.get(design) ?? new Map<string, SharedPart>();
  known.set(design, made);
  const key = `${role} ${decibels} ${chokeGroup}`;
  if (!made.has(key)) {
    const setup = setupOf(design.graph, design.lines, design.sound);
    setup[SETUP_PARAMETERS + Parameter.Amplitude] *= 10 ** (decibels / 20);
    setup[Setup.HeldSeconds] = design.duration;
    // A SoundFont has its own curve of velocity, and its drums follow their notes.
    setup[Setup.Role] = design.graph.layers > 0 ? Role.Own : role;
    setup[Setup.ChokeGroup] = chokeGroup;
    setup[Setup.HasTakes] = Number(hasTakes);
    setup[Setup.TailSeconds] = findTail();
    made.set(key, new SharedPart(setup));
  }
  return { setup: made.get(key) as SharedPart, design };
}

/** Makes the instrument for a track's own patch. The track applies its level. */
export function ownInstrument(
  design: Design,
  followsMidi: boolean,
  build: PortBuilder<EnginePort>,
): InstrumentParts {
  return instrumentOf(design, followsMidi ? Role.Melodic : Role.Own, 0, 0, () =>
    tailSeconds(design, build),
  );
}

/**
 * Returns a drum's choke group. A SoundFont's exclusive class that contains one of General MIDI's
 * groups gets that group's number, so that it also cuts a patch that replaces one of its drums.
 */
function chokeGroupOf({ program, key }: Place, classKeys: readonly number[] | undefined): number {
  if (program !== DRUMS || classKeys?.length === 0) return 0;
  if (!classKeys) return CHOKE_GROUPS.findIndex((group) => group.includes(key)) + 1;
  const usual = CHOKE_GROUPS.findIndex((group) => group.every((each) => classKeys.includes(each)));
  return 1 + (usual >= 0 ? usual : CHOKE_GROUPS.length + classKeys[0]);
}

export function bankInstrument(
  place: Place,
  { bank, design, builtIn }: Found<unknown>,
  build: PortBuilder<EnginePort>,
): InstrumentParts {
  return instrumentOf(
    design,
    place.program === DRUMS ? Role.Drum : Role.Melodic,
    placeDecibels(bank, place, design),
    chokeGroupOf(place, builtIn?.exclusiveKeys),
    () => builtIn?.tailSeconds ?? tailSeconds(design, build),
    builtIn?.hasTakes,
  );
}
