import { InputError } from "../../checks";
import { ANY_CHANNEL, Command } from "../../engine/protocol";
import { DRUMS, EventKind } from "../../engine/song/protocol";
import { MIDI_LANES, type MidiLane } from "../../sequence/lanes";
import { MAX_EVENTS } from "../../sequence/limits";
import { CHANNELS, type ChannelListener, KEYS, MidiChannel } from "../../sequence/midi-channel";
import type { Track } from "../../sequence/track";

export const DRUM_CHANNEL = 9;
/** One more ends the oldest. */
const MOST_NOTES_ON_A_KEY = 32;

/** How far the reading of a file has come. */
export interface Cursor {
  beat: number;
  /** The index of the file's track that the message is in. */
  fileTrack: number;
  eventCount: number;
}

interface OpenNote {
  readonly track: Track;
  readonly place: number;
}

/** Writes what one channel of a file plays into the tracks that have notes on it. */
export class FileChannel implements ChannelListener {
  readonly input = new MidiChannel(this);
  /** By the index of the file's track. */
  readonly tracks = new Map<number, Track>();
  /** For each key, its note-ons less its note-offs, in the whole file. */
  readonly surplus = new Int32Array(KEYS);
  program = 0;
  bank = 0;
  playsDrums: boolean;
  private readonly open: OpenNote[][] = [];
  private readonly programs = new Map<Track, number>();
  private readonly values = new Map<MidiLane, number>();

  constructor(
    number: number,
    private readonly cursor: Cursor,
  ) {
    this.playsDrums = number % CHANNELS === DRUM_CHANNEL;
  }

  noteOn(key: number, velocity: number): void {
    const track = this.tracks.get(this.cursor.fileTrack) as Track;
    const program = this.playsDrums ? DRUMS : this.program;
    const last = this.programs.get(track);
    if (last !== program) {
      if (last === undefined) track.program = program;
      else this.add(track, EventKind.Program, program, 0);
      this.programs.set(track, program);
    }
    this.open[key] ??= [];
    const notes = this.open[key];
    if (notes.length === MOST_NOTES_ON_A_KEY) this.end(notes.shift() as OpenNote);
    notes.push({ track, place: this.add(track, EventKind.Note, key, velocity) });
  }

  /** Ends the key's oldest note. Where a file lacks note-offs, that would leave a note hanging for good. */
  noteOff(key: number): void {
    const notes = this.open[key];
    if (!notes || notes.length === 0) return;
    if (notes.length === 1) {
      this.end(notes.pop() as OpenNote);
      return;
    }
    const track = this.tracks.get(this.cursor.fileTrack);
    const oldest = Math.max(
      notes.findIndex((note) => note.track === track),
      0,
    );
    for (const note of this.surplus[key] > 0 ? notes.splice(0) : notes.splice(oldest, 1))
      this.end(note);
  }

  allNotesOff(): void {
    for (const note of this.open.splice(0).flat()) this.end(note);
  }

  cut(): void {
    this.allNotesOff();
    for (const track of this.programs.keys())
      this.add(track, EventKind.Command, Command.CutChannel, ANY_CHANNEL);
  }

  move(lane: MidiLane, value: number): void {
    if (value === (this.values.get(lane) ?? MIDI_LANES.get(lane)?.initial)) return;
    this.values.set(lane, value);
    for (const track of this.tracks.values())
      this.add(track, EventKind.Set, track.laneOf(lane), value);
  }

  private end({ track, place }: OpenNote): void {
    track.events.endNote(place, this.cursor.beat);
  }

  private add(track: Track, kind: EventKind, a: number, b: number): number {
    if (++this.cursor.eventCount > MAX_EVENTS)
      throw new InputError(`The file has too many events. The limit is ${MAX_EVENTS}.`);
    return track.events.add(kind, this.cursor.beat, a, b);
  }
}
