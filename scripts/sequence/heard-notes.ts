// A track's notes with the pitches that are heard. A pattern's `x` has no key, so its pitch is
// worked out from its instrument's `frequency`.

import { DRUMS, EVENT_FIELDS, EventKind, Field, OWN_PITCH } from "../engine/song/protocol";
import type { Design } from "../sound/design";
import type { Bank } from "./bank";
import { findEvent } from "./event-list";
import type { Track } from "./track";

export interface SequenceNote {
  readonly beat: number;
  readonly beats: number;
  readonly note: number;
  readonly velocity: number;
}

export interface HeardNote extends SequenceNote {
  /** The index of the note's first word among the track's events. */
  readonly place: number;
  /** Whether transposing the song moves the note. It does not move a drum or an `x`. */
  readonly isTransposable: boolean;
}

const known = new WeakMap<Track, { revision: number; programs: number[]; frequencies: number[] }>();

/** The places of the events that change the program, and of those that move the frequency. */
function changesOf(track: Track): { programs: number[]; frequencies: number[] } {
  const { events } = track;
  const last = known.get(track);
  if (last?.revision === events.revision) return last;
  const found = {
    revision: events.revision,
    programs: [] as number[],
    frequencies: [] as number[],
  };
  const lane = track.lanes.indexOf("frequency");
  const words = lane >= 0 || events.programs.size > 0 ? events.inOrder() : [];
  for (let at = 0; at < words.length; at += EVENT_FIELDS) {
    const kind = words[at + Field.Kind];
    if (kind === EventKind.Program) found.programs.push(at);
    else if (kind <= EventKind.Ramp && words[at + Field.A] === lane) found.frequencies.push(at);
  }
  known.set(track, found);
  return found;
}

/** How many of the ascending `places` lie before `place`. */
function countBefore(places: readonly number[], place: number): number {
  let [low, high] = [0, places.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (places[middle] < place) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The frequency at the event at `place`, after the `changes` that come before it. */
function hertzAt(
  words: Float64Array,
  changes: readonly number[],
  place: number,
  initial: number,
): number {
  // Going backwards, a ramp that is still under way counts only in part, and the changes before it
  // give the rest.
  let [sum, share, beat] = [0, 1, words[place + Field.Beat]];
  for (let i = countBefore(changes, place) - 1; i >= 0 && share > 0; i--) {
    const at = changes[i];
    const beats = words[at + Field.Kind] === EventKind.Ramp ? words[at + Field.C] : 0;
    const progress = beats > 0 ? Math.min((beat - words[at + Field.Beat]) / beats, 1) : 1;
    sum += share * progress * words[at + Field.B];
    share *= 1 - progress;
    beat = words[at + Field.Beat];
  }
  return sum + share * initial;
}

/**
 * Returns the notes that start from `from` up to just before `to`. `design` is that of the track's
 * own patch.
 */
export function heardNotes(
  track: Track,
  design: Design | undefined,
  bank: Bank,
  from: number,
  to: number,
): HeardNote[] {
  const words = track.events.inOrder();
  const notes: HeardNote[] = [];
  for (let at = findEvent(words, from); words[at + Field.Beat] < to; at += EVENT_FIELDS) {
    if (words[at + Field.Kind] < EventKind.Note) continue;
    const { programs, frequencies } = changesOf(track);
    const change = programs[countBefore(programs, at) - 1];
    const program = change === undefined ? track.program : words[change + Field.A];
    const key = words[at + Field.A];
    let note = key;
    if (key === OWN_PITCH) {
      const variation = change === undefined ? track.variation : words[change + Field.B];
      // A kit has no drum that an `x` could stand for.
      const played =
        design ??
        (program === DRUMS ? undefined : bank.find({ program, variation, key: 0 })?.design);
      if (!played) continue;
      note = 69 + 12 * Math.log2(hertzAt(words, frequencies, at, played.sound.frequency) / 440);
    }
    notes.push({
      beat: words[at + Field.Beat],
      beats: words[at + Field.C],
      note,
      velocity: words[at + Field.B],
      place: at,
      isTransposable: key !== OWN_PITCH && program !== DRUMS,
    });
  }
  return notes;
}
