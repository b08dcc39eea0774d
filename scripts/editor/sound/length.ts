// How long a sound is heard, and which of its settings make that longer or shorter.

import { DURATIONS, STAGE_SECONDS } from "../../parameters/limits";
import type { EditedSound } from "./edited-sound";
import { LONGEST_PICTURE_SECONDS, renderPairs, wholeNote } from "./note";
import type { Values } from "./undo";

const TIMES = ["attack", "decay", "release", "mod_attack", "mod_decay"] as const;
const SHORTEST_SECONDS = 0.01;
/** Two notes of these lengths are compared, at this rate, to find whether a release is heard. */
const [BRIEF_SECONDS, HELD_SECONDS, PROBE_RATE] = [0.02, 0.5, 8000];
const UNHEARD = 0.01;

let latest: { graphKey: string; isReleaseHeard: boolean } | undefined;

function isReleaseHeard(edited: EditedSound): boolean {
  const graphKey = edited.graphKey();
  if (latest?.graphKey !== graphKey) {
    const [brief, held] = [BRIEF_SECONDS, HELD_SECONDS].map((seconds) =>
      renderPairs(edited.toHeardPatch(), PROBE_RATE, seconds, HELD_SECONDS * PROBE_RATE),
    );
    const floor = UNHEARD * held.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
    latest = { graphKey, isReleaseHeard: held.some((x, i) => Math.abs(x - brief[i]) > floor) };
  }
  return latest.isReleaseHeard;
}

/** Returns the line that stretches a graph's sound, unless the length of its note does that. */
function stretchingLine(edited: EditedSound): ReturnType<EditedSound["lineAmong"]> {
  const length = edited.lineAmong(["length"]);
  return length || isReleaseHeard(edited)
    ? length
    : (edited.lineAmong(["ring"]) ?? edited.lineAmong(["speed"]));
}

/** Returns how long a graph sounds after its release. */
function tailSeconds(edited: EditedSound): number {
  const { seconds } = wholeNote(edited);
  return seconds < LONGEST_PICTURE_SECONDS
    ? Math.max(seconds - edited.noteSeconds(), 0)
    : edited.sound().release;
}

export function heardSeconds(edited: EditedSound): number {
  const { attack, decay, sustain, release } = edited.sound();
  const held = edited.noteSeconds();
  if (!edited.hasGraph())
    return sustain === 0 && attack + decay < held ? attack + decay : held + release;
  return isReleaseHeard(edited) && !stretchingLine(edited)
    ? held + tailSeconds(edited)
    : wholeNote(edited).seconds;
}

export function canStretch(edited: EditedSound): boolean {
  return !edited.hasGraph() || isReleaseHeard(edited) || stretchingLine(edited) !== undefined;
}

/** Returns the changes that make a sound last about `seconds`. */
export function stretched(edited: EditedSound, seconds: number): Values {
  const ratio = seconds / Math.max(heardSeconds(edited), 1e-3);
  const heldFor = (held: number): Values => ({
    [edited.durationName]: Math.min(held, DURATIONS.max),
  });
  if (!edited.hasGraph()) {
    const sound = edited.sound();
    const times = TIMES.map((name) => [name, Math.min(sound[name] * ratio, STAGE_SECONDS.max)]);
    return { ...Object.fromEntries(times), ...heldFor(edited.noteSeconds() * ratio) };
  }
  const line = stretchingLine(edited);
  if (!line) return heldFor(Math.max(seconds - tailSeconds(edited), SHORTEST_SECONDS));
  const [name, min, max] = line;
  const factor = name.endsWith("speed") ? 1 / ratio : ratio;
  return { [name]: Math.min(Math.max(edited.object.get<number>(name) * factor, min), max) };
}
