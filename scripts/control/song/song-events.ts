// The signals that a stretch of a sequence gives.

import type { Composition } from "../../sequence/composition";
import type { HeardNote } from "../../sequence/heard-notes";

export interface NoteEvent extends HeardNote {
  readonly signal: "note_played" | "note_ahead";
  readonly track: number;
}

export type SongEvent =
  | NoteEvent
  | { readonly signal: "beat" | "bar"; readonly index: number }
  | { readonly signal: "marker"; readonly text: string }
  | { readonly signal: "looped" | "finished" }
  | { readonly signal: "changed_over"; readonly queueId: number };

/** Returns the notes from the beat `from` up to just before `to`, in order of time. */
export function notesBetween(
  song: Composition,
  from: number,
  to: number,
  signal: NoteEvent["signal"],
): NoteEvent[] {
  return song.tracks
    .flatMap((each, track) =>
      song.heardNotes(each, from, to).map((note) => ({ ...note, signal, track })),
    )
    .sort((a, b) => a.beat - b.beat);
}

export function markersAt(song: Composition, beat: number): string[] {
  return song.markers.filter((marker) => marker.beat === beat).map(({ text }) => text);
}

/**
 * Returns the events from the beat `from` up to just before `to`. On one beat, a bar comes first
 * and notes come last.
 */
export function eventsBetween(
  song: Composition,
  from: number,
  to: number,
  wantsNotes: boolean,
): SongEvent[] {
  const found: [beat: number, event: SongEvent][] = [];
  let bar = Math.floor(song.bars.valueAt(from));
  for (let beat = song.bars.beatAt(bar); beat < to; beat = song.bars.beatAt(++bar)) {
    if (beat >= from) found.push([beat, { signal: "bar", index: bar }]);
  }
  for (let index = Math.ceil(from); index < to; index++)
    found.push([index, { signal: "beat", index }]);
  for (const { beat, text } of song.markers)
    if (beat >= from && beat < to) found.push([beat, { signal: "marker", text }]);
  if (wantsNotes)
    for (const note of notesBetween(song, from, to, "note_played")) found.push([note.beat, note]);
  return found.sort((a, b) => a[0] - b[0]).map(([, event]) => event);
}
