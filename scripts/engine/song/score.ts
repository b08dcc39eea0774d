// Reading a song's parts, which protocol.ts lays out.

import type { Doubles } from "../buffers";
import { partBytes, partWord } from "../host";
import { copyOfDoubles, PartWindow } from "../parts";
import { beatAt, PIECE_WORDS, Piece, pieceAt, valueAt } from "./beat-map";
import {
  EVENT_FIELDS,
  GraphEntry,
  NONE,
  ScoreHeader,
  ScorePart,
  SongHeader,
  SongPart,
} from "./protocol";

const EVENT_BYTES: i32 = 8 * EVENT_FIELDS;

export const EVENT_WINDOW: PartWindow = new PartWindow(32 * EVENT_BYTES);

/** A view of one event, in the order of `Field`. */
export class ScoreEvent {
  kind: f64 = 0;
  beat: f64 = 0;
  a: f64 = 0;
  b: f64 = 0;
  c: f64 = 0;
}

/** Returns a view of an event, which is valid until the next call. @inline */
export function eventAt(part: i32, index: i32): ScoreEvent {
  return changetype<ScoreEvent>(EVENT_WINDOW.addressOf(part, index * EVENT_BYTES, EVENT_BYTES));
}

export function eventCount(part: i32): i32 {
  return partBytes(part) / EVENT_BYTES;
}

export function songWord(word: i32): f64 {
  return partWord(SongPart.Header, word);
}

export function scoreCount(): i32 {
  return songWord(SongHeader.Scores) as i32;
}

export function scorePart(index: i32): i32 {
  return songWord(SongHeader.Words + index) as i32;
}

/** Returns the part that holds a graph's program, or `NONE` if the song no longer has that graph. */
export function programPartOf(id: f64): i32 {
  const count = songWord(SongHeader.Graphs) as i32;
  const first = SongHeader.Words + scoreCount();
  for (let at = first; at < first + count * GraphEntry.Words; at += GraphEntry.Words)
    if (songWord(at + GraphEntry.Id) === id) return songWord(at + GraphEntry.ProgramPart) as i32;
  return NONE;
}

/**
 * One sequence as the engine plays it. It keeps copies of its header and maps, so only `part` goes
 * stale after an edit.
 */
export class Score {
  readonly queueId: f64;
  readonly maxVoices: i32;
  readonly trackCount: i32;
  readonly loopStartBeat: f64;
  private readonly header: Doubles;
  private readonly tempoMap: Doubles;
  private readonly barMap: Doubles;

  constructor(readonly part: i32) {
    const header = copyOfDoubles(part);
    this.header = header;
    this.queueId = header[ScoreHeader.QueueId];
    this.maxVoices = header[ScoreHeader.MaxVoices] as i32;
    this.trackCount = header[ScoreHeader.Tracks] as i32;
    this.loopStartBeat = header[ScoreHeader.LoopStartBeat];
    this.tempoMap = copyOfDoubles(part + ScorePart.Tempos);
    this.barMap = copyOfDoubles(part + ScorePart.Bars);
  }

  /** An upper bound for the memory of the score at `part`. */
  static bytesFor(part: i32): f64 {
    const maps = partBytes(part + ScorePart.Tempos) + partBytes(part + ScorePart.Bars);
    return (256 + partBytes(part) + maps) as f64;
  }

  loops(): bool {
    return this.header[ScoreHeader.Loops] === 1;
  }

  endBeat(loops: bool): f64 {
    return this.header[loops ? ScoreHeader.LoopEndBeat : ScoreHeader.EndBeat];
  }

  trackPart(index: i32): i32 {
    return this.part + (this.header[ScoreHeader.Words + index] as i32);
  }

  secondsAt(beat: f64): f64 {
    return valueAt(this.tempoMap, beat);
  }

  beatAt(seconds: f64): f64 {
    return beatAt(this.tempoMap, seconds);
  }

  beatsPerSecondAt(beat: f64): f64 {
    return this.tempoMap[pieceAt(this.tempoMap, Piece.Beat, beat) + Piece.BeatsPerValue];
  }

  hasTemposOf(other: Score): bool {
    if (this.tempoMap.length !== other.tempoMap.length) return false;
    for (let at = 0; at < this.tempoMap.length; at += PIECE_WORDS) {
      const rate = at + Piece.BeatsPerValue;
      if (this.tempoMap[at] !== other.tempoMap[at] || this.tempoMap[rate] !== other.tempoMap[rate])
        return false;
    }
    return true;
  }

  barLineAfter(beat: f64): f64 {
    return beatAt(this.barMap, Math.floor(valueAt(this.barMap, beat)) + 1.0);
  }

  /** The beat of the first marker that is not before `beat`, or infinity. */
  markerFrom(beat: f64): f64 {
    const part = this.part + ScorePart.Markers;
    for (let i = 0; i < partBytes(part) >> 3; i++)
      if (partWord(part, i) >= beat) return partWord(part, i);
    return Infinity;
  }

  /** Maps a time past the end into the loop, or to the end if the score does not loop. */
  fold(seconds: f64, loops: bool): f64 {
    const end = this.secondsAt(this.endBeat(loops));
    if (seconds < end) return seconds;
    if (!loops) return end;
    const start = this.secondsAt(this.loopStartBeat);
    return start + ((seconds - end) % (end - start));
  }
}
