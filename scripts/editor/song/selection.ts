// The notes that are selected, and the edits that act on them.

import { EventKind, OWN_PITCH } from "../../engine/song/protocol";
import type { Grid } from "./grid";
import { idOf, type Note, notesIn, shownKey } from "./notes";
import type { SongDocument } from "./song-document";

const HIGHEST_KEY = 127;

/** The clipboard is shared by all songs. Its first note is at beat 0. */
let clipboard: readonly Note[] = [];

/**
 * Returns a changed copy as a plain note. A recorded note needs a matching end event, which the
 * copy would not have.
 */
export function changed(note: Note, changes: Partial<Note>): Note {
  return { ...note, ...changes, kind: EventKind.Note };
}

function spanOf(notes: readonly Note[]): [first: number, end: number] {
  return [
    notes.reduce((least, { beat }) => Math.min(least, beat), Infinity),
    notes.reduce((most, { beat, beats }) => Math.max(most, beat + beats), 0),
  ];
}

function later(notes: readonly Note[], beats: number): Note[] {
  return notes.map((note) => changed(note, { beat: note.beat + beats }));
}

export class Selection {
  notes: readonly Note[] = [];
  ids: ReadonlySet<string> = new Set();

  constructor(
    private readonly document: SongDocument,
    private readonly grid: Grid,
  ) {}

  set(notes: readonly Note[]): void {
    this.notes = notes;
    this.ids = new Set(notes.map(idOf));
  }

  has(note: Note): boolean {
    return this.ids.has(idOf(note));
  }

  selectAll(): void {
    this.set(this.allNotes());
  }

  /** Deselects the notes that are no longer there after an undo or a change of track. */
  dropMissing(): void {
    const events = this.document.track?.events;
    if (this.notes.length === 0) return;
    const [first, end] = spanOf(this.notes);
    this.set(events ? notesIn(events, first, end + 1).filter((note) => this.has(note)) : []);
  }

  remove(): void {
    this.replace("Delete Notes", this.notes, []);
  }

  copy(): void {
    if (this.notes.length > 0)
      clipboard = later(this.notes, -this.grid.snapped(spanOf(this.notes)[0], Math.floor));
  }

  paste(beat: number): void {
    this.replace("Paste Notes", [], later(clipboard, beat));
  }

  /**
   * Appends a copy of the selection. With no selection, it repeats the track's bars up to the
   * song's end, or else once.
   */
  repeat(): void {
    const { bars, lengthBeats } = this.document.song;
    const notes = this.notes.length > 0 ? this.notes : this.allNotes();
    if (notes.length === 0) return;
    const [first, end] = spanOf(notes);
    const wholeBars =
      bars.beatAt(bars.wholeFrom(end)) - bars.beatAt(Math.floor(bars.valueAt(first)));
    const wholeBeats = Math.ceil(end - 1e-9) - Math.floor(first);
    if (this.notes.length > 0) {
      this.replace(
        "Repeat Notes",
        [],
        later(notes, wholeBeats > 2 ? wholeBars : Math.max(wholeBeats, 1)),
      );
      return;
    }
    const turns = Math.max(Math.floor((lengthBeats - end) / wholeBars + 1e-9), 1);
    this.replace(
      "Repeat Notes",
      [],
      Array.from({ length: turns }, (_, i) => later(notes, (i + 1) * wholeBars)).flat(),
    );
    this.set([]);
  }

  /** Transposes by steps of the scale, or by rows in a drum kit. */
  transpose(direction: number, isByOctave: boolean): void {
    const {
      grid,
      document: { scale },
    } = this;
    const keyAfter = (key: number): number => {
      if (grid.isKit) return grid.keyOf(grid.rows()[shownKey(key)] - direction);
      const from = key === OWN_PITCH ? shownKey(key) : key;
      return isByOctave ? from + 12 * direction : scale.next(from, direction);
    };
    const moved = this.notes.map((note) => changed(note, { key: keyAfter(note.key) }));
    if (moved.every(({ key }) => key >= 0 && key <= HIGHEST_KEY))
      this.replace("Transpose Notes", this.notes, moved);
  }

  shift(beats: number): void {
    if (spanOf(this.notes)[0] + beats >= 0)
      this.replace("Move Notes", this.notes, later(this.notes, beats));
  }

  withVelocity(velocity: number): Note[] {
    return this.notes.map((note) => ({ ...note, velocity }));
  }

  private allNotes(): Note[] {
    const events = this.document.track?.events;
    return events ? notesIn(events, 0, Infinity) : [];
  }

  private replace(title: string, removed: readonly Note[], added: readonly Note[]): void {
    const { track } = this.document;
    if (!track || removed.length + added.length === 0 || !this.document.checkEditable()) return;
    this.document.replaceNotes(title, track, removed, added);
    this.set(added);
  }
}
