import type { Doubles } from "../buffers";
import type { Parts } from "../parts";
import { Signal } from "../signal";
import { beatAt, valueAt } from "./beat-map";
import {
  DRUMS,
  EVENT_FIELDS,
  EventKind,
  FIRST_LANE,
  Field,
  LANE_WORDS,
  NONE,
  ROUTES,
  routeOf,
  ScoreHeader,
  TrackHeader,
} from "./protocol";
import type { Slot } from "./slot";

/** A parameter that a track's events move. */
export class Lane {
  /** For a chase, against the score's seconds. */
  readonly line: Signal = new Signal();
  isMoved: bool = false;

  constructor(
    readonly parameter: i32,
    readonly change: i32,
  ) {}
}

/** A track's events in order of time, the slots that play them, and how far it has come. */
export class Track {
  readonly slots: Slot[] = [];
  readonly lanes: Lane[] = [];
  readonly length: i32;
  /** The index of the next event. */
  cursor: i32 = 0;
  dueFrame: f64 = Infinity;
  program: i32 = 0;

  constructor(
    private readonly description: Doubles,
    private readonly events: Doubles,
    private readonly allSlots: Slot[],
  ) {
    this.length = events.length / EVENT_FIELDS;
    for (let route = 0; route < ROUTES; route++) {
      const index = description[TrackHeader.Routes + route] as i32;
      if (index !== NONE && !this.slots.includes(allSlots[index])) this.slots.push(allSlots[index]);
    }
    for (let at = FIRST_LANE; at < description.length; at += LANE_WORDS) {
      this.lanes.push(new Lane(description[at] as i32, description[at + 1] as i32));
    }
  }

  /** @inline */
  field(event: i32, field: Field): f64 {
    return this.events[event * EVENT_FIELDS + field];
  }

  /** @inline */
  kind(event: i32): EventKind {
    return this.field(event, Field.Kind) as i32;
  }

  firstProgram(): i32 {
    return this.description[TrackHeader.Program] as i32;
  }

  tailSeconds(): f64 {
    return this.description[TrackHeader.TailSeconds];
  }

  playsDrums(): bool {
    return this.program === DRUMS;
  }

  slotFor(key: f64): Slot | null {
    const index = this.description[TrackHeader.Routes + routeOf(this.program, key)] as i32;
    return index === NONE ? null : this.allSlots[index];
  }
}

/** One sequence, as the engine plays it. */
export class Score {
  readonly tracks: Track[] = [];
  readonly ticket: f64;
  readonly endBeat: f64;
  /** Negative if it does not loop. */
  readonly loopStartBeat: f64;
  readonly maxVoices: i32;
  private readonly tempoMap: Doubles;
  private readonly barMap: Doubles;

  constructor(parts: Parts, slots: Slot[]) {
    const header = parts.doubles();
    this.ticket = header[ScoreHeader.Ticket];
    this.endBeat = header[ScoreHeader.EndBeat];
    this.loopStartBeat = header[ScoreHeader.LoopStartBeat];
    this.maxVoices = header[ScoreHeader.MaxVoices] as i32;
    this.tempoMap = parts.doubles();
    this.barMap = parts.doubles();
    for (let i = 0; i < (header[ScoreHeader.Tracks] as i32); i++) {
      const description = parts.doubles();
      this.tracks.push(new Track(description, parts.doubles(), slots));
    }
  }

  secondsAt(beat: f64): f64 {
    return valueAt(this.tempoMap, beat);
  }

  beatAt(seconds: f64): f64 {
    return beatAt(this.tempoMap, seconds);
  }

  barLineAfter(beat: f64): f64 {
    return beatAt(this.barMap, Math.floor(valueAt(this.barMap, beat)) + 1.0);
  }

  /** A time past the end lies in the loop, or else at the end. */
  fold(seconds: f64): f64 {
    const end = this.secondsAt(this.endBeat);
    if (seconds < end) return seconds;
    if (this.loopStartBeat < 0) return end;
    const start = this.secondsAt(this.loopStartBeat);
    return start + ((seconds - end) % (end - start));
  }
}
