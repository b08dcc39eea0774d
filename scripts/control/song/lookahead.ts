import type { Composition } from "../../sequence/composition";
import { type NoteEvent, notesBetween } from "./song-events";

/** The lookahead reaches no further than this many passes of a very short loop. */
const MOST_PASSES = 256;

/** A change-over that the engine has planned: at `beat`, `next` starts at its `startBeat`. */
export interface ChangeOverPlan {
  readonly beat: number;
  readonly next: Composition;
  readonly startBeat: number;
}

/** One pass through a sequence, up to its end, the end of its loop, or a change-over. */
interface Pass {
  readonly song: Composition;
  readonly startBeat: number;
  /** The notes before this beat have been announced. */
  announcedBeat: number;
}

/**
 * Finds each note once, a given number of beats before it is heard, for the `note_ahead` signal.
 */
export class Lookahead {
  /** How far to look ahead. At 0, nothing is announced. */
  beats = 0;
  /** The pass that is being heard, and then those that are to come. */
  private readonly passes: Pass[] = [];

  /** Forgets what was announced. Call it after a seek. */
  restart(): void {
    this.passes.length = 0;
  }

  /** Call this when a loop or a change-over has been heard, and `song` goes on from `startBeat`. */
  enterNextPass(song: Composition, startBeat: number): void {
    this.passes.shift();
    this.pass(0, song, startBeat);
  }

  /** The notes that have come within reach, now that `song` has been heard from `from` to `to`. */
  advance(
    song: Composition,
    from: number,
    to: number,
    plan: ChangeOverPlan | undefined,
  ): NoteEvent[] {
    if (this.beats === 0) {
      this.restart();
      return [];
    }
    let notes: NoteEvent[] = [];
    let pass = this.passes[0]?.song === song ? this.passes[0] : this.pass(0, song, from);
    let horizon = to + this.beats;
    for (let index = 1; index <= MOST_PASSES; index++) {
      const change = index === 1 ? plan : undefined;
      const end = Math.min(pass.song.endBeat(), change?.beat ?? Infinity);
      const reach = Math.min(horizon, end);
      if (reach > pass.announcedBeat) {
        notes = notes.concat(notesBetween(pass.song, pass.announcedBeat, reach, "note_ahead"));
        pass.announcedBeat = reach;
      }
      if (horizon <= end || !(change || pass.song.loop)) break;
      pass = this.pass(
        index,
        change?.next ?? pass.song,
        change?.startBeat ?? pass.song.usableLoopStart(),
      );
      horizon += pass.startBeat - end;
    }
    return notes;
  }

  /**
   * Returns the pass at `index`. If a different one was expected there, that one and all after it
   * are forgotten.
   */
  private pass(index: number, song: Composition, startBeat: number): Pass {
    const expected = this.passes[index];
    if (expected?.song === song && expected.startBeat === startBeat) return expected;
    this.passes.length = index;
    this.passes.push({ song, startBeat, announcedBeat: startBeat });
    return this.passes[index];
  }
}
