// The conventions by which games mark a loop in a MIDI file.

import type { Composition } from "../../sequence/composition";
import { SHORTEST_SECONDS } from "../../sequence/limits";

export const LOOP_MARKERS = { start: "loopStart", end: "loopEnd" };
const START_WORD = /^(loop(start|begin)|(start|begin)loop)\d*$/;
const END_WORD = /^(loopend|endloop)\d*$/;
/** The Game Boy Advance's and the DS's tools use these markers. They count only as a pair. */
const BRACKETS = ["[", "]"];

/**
 * These pairs of controllers start and end a loop. If a file has several, the first pair here wins.
 */
const CONTROLLER_PAIRS = [
  // In Apogee's EMIDI, these loop the whole song.
  [118, 119],
  // In EMIDI and XMIDI, these loop a track.
  [116, 117],
  // These are HMI's.
  [110, 111],
];
/** By RPG Maker's convention, this controller alone marks the loop's start. */
const LONE_START = 111;
export const LOOP_CONTROLLERS: ReadonlySet<number> = new Set(CONTROLLER_PAIRS.flat());

interface Span {
  start?: number;
  end?: number;
}

export class LoopPoints {
  private readonly markers: Span = {};
  /** For each controller, the beats on which it first and last came. */
  private readonly controllers = new Map<number, { first: number; last: number }>();

  noteController(controller: number, beat: number): void {
    this.controllers.set(controller, {
      first: this.controllers.get(controller)?.first ?? beat,
      last: beat,
    });
  }

  /** Takes a marker that names a loop point. Returns false for an ordinary marker. */
  noteMarker(text: string, beat: number): boolean {
    const word = text.toLowerCase().replace(/[^a-z0-9]/g, "");
    if (START_WORD.test(word)) this.markers.start = beat;
    else if (END_WORD.test(word)) this.markers.end = beat;
    else return false;
    return true;
  }

  /** Sets the song's loop. Call it once the whole file has been read. An empty loop is ignored. */
  applyTo(song: Composition): void {
    const span = this.choose(song);
    if (!span) return;
    const { start = 0, end = song.fileEndBeat } = span;
    if (song.tempos.valueAt(end) - song.tempos.valueAt(start) < SHORTEST_SECONDS) return;
    song.loop = true;
    song.loopStartBeat = start;
    song.lengthBeats = span.end ?? song.lengthBeats;
  }

  private choose(song: Composition): Span | undefined {
    const { markers, controllers } = this;
    if ((markers.start ?? markers.end) !== undefined) return markers;
    const [open, close] = BRACKETS.map((text) =>
      song.markers.find((marker) => marker.text === text),
    );
    if (open && close) return { start: open.beat, end: close.beat };
    for (const [start, end] of CONTROLLER_PAIRS)
      if (controllers.has(start) && controllers.has(end))
        return { start: controllers.get(start)?.first, end: controllers.get(end)?.last };
    return controllers.has(LONE_START) ? { start: controllers.get(LONE_START)?.last } : undefined;
  }
}
