// A track's notes as plain values, which stay valid while their indices in the track change.

import { EVENT_FIELDS, EventKind, Field, OWN_PITCH } from "../../engine/song/protocol";
import { type EventList, findEvent } from "../../sequence/event-list";

/** A pattern's `x` has no key of its own, and is shown on this one. */
const OWN_PITCH_KEY = 60;

export interface Note {
  readonly kind: EventKind;
  readonly beat: number;
  readonly beats: number;
  readonly key: number;
  readonly velocity: number;
}

export function newNote(beat: number, beats: number, key: number, velocity: number): Note {
  return { kind: EventKind.Note, beat, beats, key, velocity };
}

export function shownKey(key: number): number {
  return key === OWN_PITCH ? OWN_PITCH_KEY : Math.round(key);
}

/** Returns an id that is the same for equal notes. */
export function idOf({ beat, beats, key, velocity }: Note): string {
  return `${beat} ${beats} ${key} ${velocity}`;
}

function noteAt(words: Float64Array, at: number): Note {
  return {
    kind: words[at + Field.Kind],
    beat: words[at + Field.Beat],
    beats: words[at + Field.C],
    key: words[at + Field.A],
    velocity: words[at + Field.B],
  };
}

const longest = new WeakMap<EventList, { revision: number; beats: number }>();

/**
 * Returns an upper bound for the length of a note, which limits how far back a sounding note can
 * have started.
 */
export function longestBeats(events: EventList): number {
  const known = longest.get(events);
  if (known?.revision === events.revision) return known.beats;
  const words = events.inOrder();
  let beats = 0;
  for (let at = Field.C; at < words.length; at += EVENT_FIELDS)
    if (words[at] > beats) beats = words[at];
  longest.set(events, { revision: events.revision, beats });
  return beats;
}

/** Returns the notes that sound at any time from `from` up to just before `to`. */
export function notesIn(events: EventList, from: number, to: number): Note[] {
  const words = events.inOrder();
  const notes: Note[] = [];
  for (
    let at = findEvent(words, from - longestBeats(events));
    words[at + Field.Beat] < to;
    at += EVENT_FIELDS
  )
    if (
      words[at + Field.Kind] >= EventKind.Note &&
      words[at + Field.Beat] + words[at + Field.C] >= from
    )
      notes.push(noteAt(words, at));
  return notes;
}

/** Replaces notes. One in `removed` that the track no longer has is ignored. */
export function replaceNotes(
  events: EventList,
  removed: readonly Note[],
  added: readonly Note[],
): void {
  let beats = longestBeats(events);
  const words = events.inOrder();
  const places = new Set<number>();
  for (const note of removed)
    for (
      let at = findEvent(words, note.beat);
      words[at + Field.Beat] === note.beat;
      at += EVENT_FIELDS
    ) {
      const isSame =
        words[at + Field.Kind] === note.kind &&
        words[at + Field.A] === note.key &&
        words[at + Field.B] === note.velocity &&
        words[at + Field.C] === note.beats;
      if (!isSame || places.has(at)) continue;
      places.add(at);
      break;
    }
  if (places.size > 0) events.removeNotes([...places].sort((a, b) => a - b));
  for (const note of added) {
    events.add(note.kind, note.beat, note.key, note.velocity, note.beats);
    beats = Math.max(beats, note.beats);
  }
  longest.set(events, { revision: events.revision, beats });
}
