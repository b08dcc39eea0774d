import type { Variant } from "../../binding";
import type { Track } from "../../sequence/track";
import { idOf, type Note } from "./notes";
import type { SongDocument } from "./song-document";

/** A change of notes that is heard while it is being made, and becomes one step to undo at its end. */
export class NoteChange {
  private readonly removed: Note[];
  private current: readonly Note[];
  private readonly finish = (): void => this.commit();

  /** The change starts from `notes`, which must be in the track. */
  constructor(
    private readonly document: SongDocument,
    private readonly track: Track<Variant>,
    private readonly title: string,
    notes: readonly Note[] = [],
  ) {
    this.removed = [...notes];
    this.current = notes;
    document.unfinished.add(this.finish);
  }

  /** The document ends a change itself before it opens another song. */
  isOver(): boolean {
    return !this.document.unfinished.has(this.finish);
  }

  /** The notes that have replaced the original ones so far. */
  get notes(): readonly Note[] {
    return this.current;
  }

  setNotes(notes: readonly Note[]): void {
    if (this.isOver()) return;
    this.document.preview(this.track, this.current, notes);
    this.current = notes;
  }

  /** Removes further notes of the track as a part of this change. */
  erase(notes: readonly Note[]): void {
    if (notes.length === 0 || this.isOver()) return;
    this.document.preview(this.track, notes, []);
    this.removed.push(...notes);
  }

  commit(): void {
    if (!this.document.unfinished.delete(this.finish)) return;
    const { removed, current } = this;
    const isSame =
      removed.length === current.length &&
      removed.every((note, i) => idOf(note) === idOf(current[i]));
    if (isSame) this.document.preview(this.track, current, removed);
    else this.document.replaceNotes(this.title, this.track, removed, current, true);
  }
}
