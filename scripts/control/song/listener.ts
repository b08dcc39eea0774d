// What is being heard of a song, from the turns that its engine has reported.

import { Report } from "../../engine/protocol";
import {
  DRUMS,
  EVENT_FIELDS,
  EventKind,
  Field,
  OWN_PITCH,
  SongReport,
} from "../../engine/song/protocol";
import type { Composition } from "../../sequence/composition";
import { findEvent } from "../../sequence/event-list";
import type { Track } from "../../sequence/track";
import type { EngineReport } from "../engine-port";

export type SongEvent =
  | { readonly signal: "beat" | "bar"; readonly index: number }
  | { readonly signal: "marker"; readonly text: string }
  | {
      readonly signal: "note_played";
      readonly track: number;
      readonly note: number;
      readonly velocity: number;
      readonly isDrum: boolean;
    }
  | { readonly signal: "looped" | "finished" }
  | { readonly signal: "changed_over"; readonly ticket: number };

type Timed = [beat: number, event: SongEvent];

const programChanges = new WeakMap<Track, { revision: number; places: number[] }>();

function programAt(track: Track, words: Float64Array, place: number): number {
  let known = programChanges.get(track);
  if (known?.revision !== track.events.revision) {
    known = { revision: track.events.revision, places: [] };
    for (let at = 0; at < words.length; at += EVENT_FIELDS)
      if (words[at + Field.Kind] === EventKind.Program) known.places.push(at);
    programChanges.set(track, known);
  }
  const change = known.places.findLast((at) => at < place);
  return change === undefined ? track.program : words[change + Field.A];
}

function notesBetween(song: Composition, from: number, to: number, found: Timed[]): void {
  for (const [index, track] of song.tracks.entries()) {
    const words = track.events.inOrder();
    for (let at = findEvent(words, from); words[at + Field.Beat] < to; at += EVENT_FIELDS) {
      if (words[at + Field.Kind] < EventKind.Note) continue;
      const key = words[at + Field.A];
      const isDrum = key === OWN_PITCH || programAt(track, words, at) === DRUMS;
      const note = key === OWN_PITCH ? song.ownNoteOf(track) : key;
      found.push([
        words[at + Field.Beat],
        { signal: "note_played", track: index, note, velocity: words[at + Field.B], isDrum },
      ]);
    }
  }
}

/** From `from` up to just before `to`. On one beat, a bar comes first and notes last. */
function eventsBetween(
  song: Composition,
  from: number,
  to: number,
  wantsNotes: boolean,
): SongEvent[] {
  const found: Timed[] = [];
  let bar = Math.floor(song.bars.valueAt(from));
  for (let beat = song.bars.beatAt(bar); beat < to; beat = song.bars.beatAt(++bar)) {
    if (beat >= from) found.push([beat, { signal: "bar", index: bar }]);
  }
  for (let index = Math.ceil(from); index < to; index++)
    found.push([index, { signal: "beat", index }]);
  for (const { beat, text } of song.markers)
    if (beat >= from && beat < to) found.push([beat, { signal: "marker", text }]);
  if (wantsNotes) notesBetween(song, from, to, found);
  return found.sort((a, b) => a[0] - b[0]).map(([, event]) => event);
}

/** From `seconds` of the engine's time on, the song moves from `beat` at `pace`. */
interface Course {
  readonly seconds: number;
  readonly beat: number;
  readonly pace: number;
}

export class Listener {
  /** Oldest first. */
  readonly reports: EngineReport[] = [];
  private course: Course = { seconds: 0, beat: 0, pace: 0 };
  /** All before this beat has been told of. */
  private toldBeat = 0;
  /** The number of the seek that has been sent and not yet heard. */
  private awaitedSeek: number | undefined;

  /** Stands at `beat`, and tells of nothing until that seek is heard. */
  awaitSeek(number: number, beat: number): void {
    this.awaitedSeek = number;
    this.course = { seconds: 0, beat, pace: 0 };
  }

  beatAt(song: Composition, seconds: number): number {
    let { course, awaitedSeek } = this;
    for (const report of this.reports) {
      if (report.seconds > seconds) break;
      if (report.kind === SongReport.Sought && report.a === awaitedSeek) awaitedSeek = undefined;
      if (awaitedSeek !== undefined || report.kind === Report.Finished) continue;
      // The new sequence is not the sequencer's until the end of the frame.
      if (report.kind === SongReport.ChangedOver) return report.a;
      course = { seconds: report.seconds, beat: report.b, pace: report.c };
    }
    return this.follow(song, course, seconds);
  }

  /** The events of the next stretch that has been heard by `seconds`, and whether more may follow. */
  next(
    song: Composition,
    seconds: number,
    wantsNotes: boolean,
  ): [events: SongEvent[], hasMore: boolean] {
    const report = this.reports[0]?.seconds <= seconds ? this.reports.shift() : undefined;
    if (report) return [this.turn(song, report, wantsNotes), true];
    if (this.awaitedSeek !== undefined || this.course.pace === 0) return [[], false];
    // The tempo map may be edited, so the course is always taken from a recent point.
    const beat = this.follow(song, this.course, seconds);
    this.course = { seconds: Math.max(seconds, this.course.seconds), beat, pace: this.course.pace };
    return [this.tellUpTo(song, beat, wantsNotes), false];
  }

  private follow(song: Composition, { seconds, beat, pace }: Course, now: number): number {
    if (pace === 0 || now <= seconds) return beat;
    return Math.min(
      song.tempos.beatAt(song.tempos.valueAt(beat) + (now - seconds) * pace),
      song.endBeat(),
    );
  }

  private tellUpTo(song: Composition, beat: number, wantsNotes: boolean): SongEvent[] {
    const from = this.toldBeat;
    if (beat <= from) return [];
    this.toldBeat = beat;
    return eventsBetween(song, from, beat, wantsNotes);
  }

  private turn(
    song: Composition,
    { kind, seconds, a, b, c }: EngineReport,
    wantsNotes: boolean,
  ): SongEvent[] {
    const isChange = kind === SongReport.ChangedOver;
    const changes: SongEvent[] = isChange ? [{ signal: "changed_over", ticket: b }] : [];
    if (kind === SongReport.Sought && a === this.awaitedSeek) this.awaitedSeek = undefined;
    if (this.awaitedSeek !== undefined) return changes;
    if (kind === Report.Finished) {
      const last = song.markers.filter(({ beat }) => beat === this.toldBeat);
      return [
        ...last.map(({ text }): SongEvent => ({ signal: "marker", text })),
        { signal: "finished" },
      ];
    }
    const events = kind === SongReport.Sought ? [] : this.tellUpTo(song, a, wantsNotes);
    this.course = { seconds, beat: isChange ? 0 : b, pace: c };
    if (kind !== SongReport.Steered) this.toldBeat = this.course.beat;
    return [...events, ...(kind === SongReport.Looped ? [{ signal: "looped" } as const] : changes)];
  }
}
