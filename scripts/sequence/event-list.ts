import { Command } from "../engine/protocol";
import { EVENT_FIELDS, EventKind, Field, routeOf, TAKE_LAYERS } from "../engine/song/protocol";
import { interruptibly } from "../interruptibly";

/** A note with no length still belongs to the bar that it starts in. */
export const SHORTEST_BEATS = 1e-3;

const FIRST_WORDS = 16 * EVENT_FIELDS;
/** Other threads are let in while more words than this are sorted. */
const MANY_WORDS = 100 * EVENT_FIELDS;

/** The word at which the first event from `beat` on starts, or with `isAfter` the first after it. */
export function findEvent(words: Float64Array, beat: number, isAfter = false): number {
  let low = 0;
  let high = words.length / EVENT_FIELDS;
  while (low < high) {
    const middle = (low + high) >> 1;
    const found = words[middle * EVENT_FIELDS + Field.Beat];
    if (found < beat || (isAfter && found === beat)) low = middle + 1;
    else high = middle;
  }
  return low * EVENT_FIELDS;
}

function endOf(words: Float64Array, place: number): number {
  return words[place + Field.Beat] + Math.max(words[place + Field.C], SHORTEST_BEATS);
}

/**
 * Sorts the events from word `ordered` on into those before it. They are merged in from the back, so
 * that adding a few notes to a long track costs little.
 */
function mergeLatest(words: Float64Array, ordered: number): void {
  const latest = words.slice(ordered);
  const places: number[] = [];
  for (let at = 0; at < latest.length; at += EVENT_FIELDS) places.push(at);
  places.sort((a, b) => latest[a + Field.Beat] - latest[b + Field.Beat]);
  let end = ordered;
  for (let i = places.length - 1; i >= 0; i--) {
    const at = findEvent(words.subarray(0, end), latest[places[i] + Field.Beat], true);
    words.copyWithin(at + (i + 1) * EVENT_FIELDS, at, end);
    words.set(latest.subarray(places[i], places[i] + EVENT_FIELDS), at + i * EVENT_FIELDS);
    end = at;
  }
}

/** A track's events, packed as the engine takes them. Those on one beat keep their order. */
export class EventList {
  noteCount = 0;
  /** This counts the list's changes. */
  revision = 0;
  /** The programs that the events change to, each as the route of its key 0. */
  readonly programs = new Set<number>();
  // These four describe all events since the list was cleared, even those that have been removed.
  /** The number of notes on each key. */
  readonly keyCounts = new Uint32Array(128);
  /** For each key, a bit for each quarter of full velocity that a note has been nearest to. */
  readonly keyVelocities = new Uint8Array(128);
  /** The lowest and the highest value of each lane that has any. */
  readonly laneRanges: ([lowest: number, highest: number] | undefined)[] = [];
  /** Whether a slide or a step of an arpeggio has been added. */
  hasPitchCommands = false;
  private words = new Float64Array(FIRST_WORDS);
  private used = 0;
  /** How many words at the start are in order. */
  private ordered = 0;
  /** This counts the changes that move or remove events, which adding one does not. */
  private rewrites = 0;
  /** No note ends after this beat. With `isEndKnown`, one ends on it. */
  private latestEnd = 0;
  private isEndKnown = true;

  /** The beat at which the last note ends. */
  get endBeat(): number {
    if (this.isEndKnown) return this.latestEnd;
    const { words, used } = this;
    let beat = 0;
    for (let at = 0; at < used; at += EVENT_FIELDS)
      if (words[at + Field.Kind] >= EventKind.Note) beat = Math.max(beat, endOf(words, at));
    this.latestEnd = beat;
    this.isEndKnown = true;
    return beat;
  }

  get count(): number {
    return this.used / EVENT_FIELDS;
  }

  /**
   * Adds an event, and returns the index of its first word. That is valid until `inOrder` is
   * called.
   */
  add(kind: EventKind, beat: number, a: number, b = 0, c = 0): number {
    const at = this.used;
    if (at === this.words.length) {
      const grown = new Float64Array(Math.max(2 * at, FIRST_WORDS));
      grown.set(this.words);
      this.words = grown;
    }
    const { words } = this;
    words[at + Field.Kind] = kind;
    words[at + Field.Beat] = beat;
    words[at + Field.A] = a;
    words[at + Field.B] = b;
    words[at + Field.C] = c;
    this.used += EVENT_FIELDS;
    this.revision++;
    if (this.ordered === at && !(words[at - EVENT_FIELDS + Field.Beat] > beat))
      this.ordered = this.used;
    if (kind >= EventKind.Note) {
      this.noteCount++;
      const end = beat + Math.max(c, SHORTEST_BEATS);
      if (end > this.latestEnd) this.latestEnd = end;
      const key = (a + 0.5) | 0;
      this.keyCounts[key]++;
      this.keyVelocities[key] |= 1 << (b * TAKE_LAYERS + 0.5);
    } else if (kind === EventKind.Set || kind === EventKind.Ramp) {
      const range = this.laneRanges[a];
      if (!range || b < range[0] || b > range[1])
        this.laneRanges[a] = [Math.min(range?.[0] ?? b, b), Math.max(range?.[1] ?? b, b)];
    } else if (kind === EventKind.Program) {
      this.programs.add(routeOf(a, b, 0));
    } else if (kind === EventKind.Command) {
      this.hasPitchCommands ||= a === Command.Portamento || a === Command.ArpeggioStep;
    }
    return at;
  }

  /** Sets the end of a note that was added before its length was known. */
  endNote(place: number, beat: number): void {
    this.words[place + Field.C] = Math.max(beat - this.words[place + Field.Beat], 0);
    if (beat > this.latestEnd) this.latestEnd = beat;
    this.revision++;
  }

  clear(): void {
    this.noteCount = this.latestEnd = this.used = this.ordered = 0;
    this.rewrites++;
    this.programs.clear();
    for (const list of [this.keyCounts, this.keyVelocities]) list.fill(0);
    this.laneRanges.length = 0;
    this.hasPitchCommands = false;
    this.revision++;
  }

  /** Removes the notes at these places of `inOrder()`, which must be ascending. */
  removeNotes(places: readonly number[]): void {
    const words = this.inOrder();
    if (places.some((at) => endOf(words, at) >= this.latestEnd)) this.isEndKnown = false;
    for (const [i, at] of places.entries())
      words.copyWithin(at - i * EVENT_FIELDS, at + EVENT_FIELDS, places[i + 1] ?? this.used);
    this.ordered = this.used -= places.length * EVENT_FIELDS;
    this.noteCount -= places.length;
    this.revision++;
    this.rewrites++;
  }

  /**
   * Returns the events sorted by beat, as a view that is valid until the next change. Other threads
   * may run before it returns.
   */
  inOrder(): Float64Array<ArrayBuffer> {
    while (this.ordered < this.used) {
      const { ordered, used, rewrites } = this;
      const words = this.words.subarray(0, used);
      if (used - ordered < MANY_WORDS) {
        mergeLatest(words, ordered);
      } else {
        const copy = words.slice();
        interruptibly(() => mergeLatest(copy, ordered));
        if (rewrites !== this.rewrites) continue;
        this.words.set(copy);
      }
      this.ordered = used;
      this.rewrites++;
    }
    return this.words.subarray(0, this.used);
  }

  /** Returns a copy in order, which later changes do not reach. */
  snapshot(): EventList {
    const words = this.inOrder().slice();
    return Object.assign(new EventList(), this, {
      words,
      programs: new Set(this.programs),
      keyCounts: this.keyCounts.slice(),
      keyVelocities: this.keyVelocities.slice(),
      laneRanges: [...this.laneRanges],
    });
  }
}
