// What a drag of the mouse does on the piano roll.

import type { Variant } from "../../binding";
import type { Track } from "../../sequence/track";
import { scaled } from "../widgets/controls";
import type { Grid } from "./grid";
import { NoteChange } from "./note-change";
import { idOf, type Note, newNote, notesIn, shownKey } from "./notes";
import { changed, type Selection } from "./selection";
import type { SongDocument } from "./song-document";

export type Point = readonly [x: number, y: number];

export interface Gesture {
  move(point: Point): void;
  end(): void;
}

/** The end of a note can be gripped for so many pixels, and a note is hit for at least as many. */
const GRIP_PIXELS = 5;
const SHORTEST_FREE_BEATS = 1 / 32;

/** Starts each gesture. It remembers the length and the velocity of the next new note. */
export class Gestures {
  velocity = 0.8;
  /** The corners of the box that is being dragged. */
  box: readonly [Point, Point] | undefined;
  private lengthBeats = 0.5;

  constructor(
    private readonly document: SongDocument,
    private readonly grid: Grid,
    private readonly selection: Selection,
    private readonly sound: (key: number, velocity: number) => void,
  ) {}

  noteAt([x, y]: Point): Note | undefined {
    const { grid } = this;
    const events = this.document.track?.events;
    const [beat, key, reach] = [
      grid.beatAt(x),
      grid.keyOf(grid.rowAt(y)),
      scaled(GRIP_PIXELS) / grid.beatPixels,
    ];
    const isHit = (note: Note): boolean =>
      shownKey(note.key) === key &&
      note.beat <= beat &&
      beat < note.beat + Math.max(note.beats, reach);
    return events && notesIn(events, beat - reach, beat + reach).findLast(isHit);
  }

  isOnEnd(note: Note, [x]: Point): boolean {
    const [left, right] = [note.beat, note.beat + note.beats].map((beat) => this.grid.xOf(beat));
    return !this.grid.isKit && x > Math.max(right - scaled(GRIP_PIXELS), (left + 2 * right) / 3);
  }

  /** Starts a gesture for the left button. `selects` says that Shift or Ctrl is down. */
  press(point: Point, selects: boolean): Gesture | undefined {
    const { document, grid, selection } = this;
    const [{ track }, note] = [document, this.noteAt(point)];
    if (!track) return undefined;
    if (selects) return this.select(track, point, note);
    if (!document.checkEditable()) return undefined;
    if (!note) return grid.isKit ? this.paint(track, point) : this.draw(track, point);
    if (grid.isKit && !selection.has(note)) return this.erase(point);
    if (!selection.has(note)) selection.set([note]);
    [this.lengthBeats, this.velocity] = [note.beats || this.lengthBeats, note.velocity];
    this.sound(shownKey(note.key), note.velocity);
    return this.isOnEnd(note, point) ? this.stretch(track, point) : this.drag(track, point, note);
  }

  erase(first: Point): Gesture | undefined {
    const { track } = this.document;
    if (!track || !this.document.checkEditable()) return undefined;
    const change = new NoteChange(this.document, track, "Erase Notes");
    const move = (point: Point): void => change.erase([this.noteAt(point) ?? []].flat());
    this.selection.set([]);
    move(first);
    return { move, end: () => change.commit() };
  }

  /** Draws a new note, which dragging makes longer. */
  private draw(track: Track<Variant>, [firstX, y]: Point): Gesture {
    const { grid } = this;
    const key = Math.min(Math.max(this.document.scale.nearest(grid.keyOf(grid.rowAt(y))), 0), 127);
    const note = newNote(
      grid.snapped(grid.beatAt(firstX), Math.floor),
      this.lengthBeats,
      key,
      this.velocity,
    );
    const change = new NoteChange(this.document, track, "Add Note");
    change.setNotes([note]);
    this.selection.set([]);
    this.sound(key, note.velocity);
    let isDragged = false;
    return {
      move: ([x]) => {
        isDragged ||= Math.abs(x - firstX) > scaled(GRIP_PIXELS);
        if (!isDragged) return;
        this.lengthBeats = this.atLeastAStep(grid.snapped(grid.beatAt(x), Math.ceil) - note.beat);
        change.setNotes([{ ...note, beats: this.lengthBeats }]);
      },
      end: () => change.commit(),
    };
  }

  /**
   * Paints a hit on each free step of one drum's row, from the first step to the one under the
   * mouse.
   */
  private paint(track: Track<Variant>, first: Point): Gesture {
    const { grid } = this;
    const [key, step] = [grid.keyOf(grid.rowAt(first[1])), this.atLeastAStep(0)];
    const start = grid.snapped(grid.beatAt(first[0]), Math.floor);
    const change = new NoteChange(this.document, track, "Add Drums");
    const move = ([x]: Point): void => {
      const steps = grid.stepBeats > 0 ? Math.floor((grid.beatAt(x) - start) / step) : 0;
      const beats = Array.from(
        { length: Math.abs(steps) + 1 },
        (_, i) => start + i * step * Math.sign(steps),
      );
      change.setNotes([]);
      const isFree = (beat: number): boolean =>
        !notesIn(track.events, beat, beat + step / 2).some(
          (note) => note.key === key && note.beat >= beat,
        );
      change.setNotes(beats.filter(isFree).map((beat) => newNote(beat, step, key, this.velocity)));
    };
    this.selection.set([]);
    this.sound(key, this.velocity);
    move(first);
    return { move, end: () => change.commit() };
  }

  private drag(track: Track<Variant>, [firstX, firstY]: Point, gripped: Note): Gesture {
    const {
      grid,
      document: { scale },
    } = this;
    const { notes } = this.selection;
    const earliest = notes.reduce((least, { beat }) => Math.min(least, beat), Infinity);
    let lastRows = 0;
    return this.reshape(track, "Move Notes", ([x, y]) => {
      const beats = Math.max(grid.snapped((x - firstX) / grid.beatPixels), -earliest);
      const rows = grid.rowAt(y) - grid.rowAt(firstY);
      const keyOf = ({ key }: Note): number => {
        if (rows === 0) return key;
        const moved = grid.keyOf(grid.rows()[shownKey(key)] + rows);
        return grid.isKit || moved === undefined ? moved : scale.nearest(moved);
      };
      const moved = notes.map((note) =>
        changed(note, { beat: note.beat + beats, key: keyOf(note) }),
      );
      if (rows !== 0 && !moved.every(({ key }) => key >= 0 && key <= 127)) return undefined;
      if (rows !== lastRows) this.sound(shownKey(keyOf(gripped)), gripped.velocity);
      lastRows = rows;
      return moved;
    });
  }

  private stretch(track: Track<Variant>, [firstX]: Point): Gesture {
    const { notes } = this.selection;
    return this.reshape(track, "Stretch Notes", ([x]) => {
      const more = this.grid.snapped((x - firstX) / this.grid.beatPixels);
      const stretched = notes.map((note) =>
        changed(note, { beats: more === 0 ? note.beats : this.atLeastAStep(note.beats + more) }),
      );
      this.lengthBeats = stretched[0].beats;
      return stretched;
    });
  }

  /**
   * Moves or resizes the selection. `notesAt` returns the new notes, or undefined to leave them as
   * they are.
   */
  private reshape(
    track: Track<Variant>,
    title: string,
    notesAt: (point: Point) => Note[] | undefined,
  ): Gesture {
    const change = new NoteChange(this.document, track, title, this.selection.notes);
    return {
      move: (point) => {
        const notes = notesAt(point);
        if (!notes || notes.every((note) => this.selection.has(note))) return;
        change.setNotes(notes);
        this.selection.set(notes);
      },
      end: () => change.commit(),
    };
  }

  /** A click adds a note to the selection or takes it out, and a drag adds all in its box. */
  private select(track: Track<Variant>, first: Point, note: Note | undefined): Gesture {
    const { grid, selection } = this;
    const wasSelected = note && selection.has(note);
    const before = selection.notes.filter(
      ({ beat, key }) => beat !== note?.beat || key !== note.key,
    );
    selection.set(note && !wasSelected ? [...before, note] : before);
    const kept = new Set(selection.ids);
    const { notes } = selection;
    return {
      move: (point) => {
        this.box = [first, point];
        const [from, to] = [first[0], point[0]].map((x) => grid.beatAt(x)).sort((a, b) => a - b);
        const [top, bottom] = [first[1], point[1]].map((y) => grid.rowAt(y)).sort((a, b) => a - b);
        const isInside = (each: Note): boolean =>
          grid.rows()[shownKey(each.key)] >= top && grid.rows()[shownKey(each.key)] <= bottom;
        selection.set([
          ...notes,
          ...notesIn(track.events, from, to).filter(
            (each) => isInside(each) && !kept.has(idOf(each)),
          ),
        ]);
      },
      end: () => {
        this.box = undefined;
      },
    };
  }

  private atLeastAStep(beats: number): number {
    return Math.max(beats, this.grid.stepBeats || SHORTEST_FREE_BEATS);
  }
}
