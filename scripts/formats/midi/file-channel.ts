import { ANY_CHANNEL, Command } from "../../engine/protocol";
import { DRUMS, EventKind, routeOf } from "../../engine/song/protocol";
import { MIDI_LANES, MidiLane } from "../../sequence/lanes";
import { MAX_EVENTS } from "../../sequence/limits";
import { type ChannelListener, MidiChannel } from "../../sequence/midi-channel";
import { CHANNELS, DRUM_CHANNEL, KEYS, USUAL_REVERB } from "../../sequence/midi-numbers";
import type { Track } from "../../sequence/track";
import { refuseEventCount } from "./messages";

/** A key may have this many notes at once. One more ends the oldest. */
const MOST_NOTES_ON_A_KEY = 32;
const [GM2_DRUM_BANK, GM2_MELODY_BANK, XG_EFFECTS_KIT_BANK, XG_DRUM_BANK] = [120, 121, 126, 127];

/** How far the reading of a file has come. */
export interface Cursor {
  beat: number;
  /** The index of the file's track that the message is in. */
  fileTrack: number;
  eventCount: number;
}

/** What the system messages have set for all channels of one port. */
export class Device {
  isXg = false;
  gain = 1;
  fineSemitones = 0;
  coarseSemitones = 0;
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
  /** For each key, the notes that would never end if note-offs that come before their note were ignored. */
  readonly hanging = new Int32Array(KEYS);
  /** The beat and the file track of the channel's latest message. */
  lastBeat = -1;
  lastFileTrack = -1;
  bank = 0;
  bankLow = 0;
  /** The scale tuning in semitones, for each of the twelve keys from C up. */
  scale: readonly number[] | undefined;
  private program = 0;
  private variation = 0;
  private readonly open: OpenNote[][] = [];
  /** For each key, the beat of a note-off that found no note. */
  private readonly earlyOffs = new Float64Array(KEYS).fill(-1);
  /** Each track that has had a note, and the route of its latest program. */
  private readonly programs = new Map<Track, number>();
  /**
   * `values` holds the lanes as the channel's own messages set them. What is written to the tracks
   * also includes the device's master settings.
   */
  private readonly values = new Map<MidiLane, number>([
    [MidiLane.Expression, 1],
    [MidiLane.Bend, 0],
  ]);
  private readonly written = new Map<MidiLane, number>([[MidiLane.Reverb, USUAL_REVERB / 127]]);

  constructor(
    private readonly number: number,
    private readonly device: Device,
    private readonly cursor: Cursor,
  ) {
    this.resetProgram();
  }

  addTrack(fileTrack: number, track: Track): void {
    Object.assign(track, { channel: this.number, followsMidi: true, reverb: USUAL_REVERB / 127 });
    this.tracks.set(fileTrack, track);
  }

  /**
   * Some programs write note-offs before note-ons on one tick, so a note of no length has its
   * note-off first.
   */
  press(key: number, velocity: number): void {
    const { input } = this;
    if (velocity === 0) {
      if (input.keys.down[key] > 0) input.keys.lift(key);
      else this.earlyOffs[key] = this.cursor.beat;
      return;
    }
    input.press(key, velocity);
    if (this.hanging[key] === 0 || this.earlyOffs[key] !== this.cursor.beat) return;
    this.hanging[key]--;
    this.earlyOffs[key] = -1;
    input.keys.lift(key);
  }

  /** The bank that was selected before a program change decides between drums and melody. */
  changeProgram(program: number): void {
    const { bank, device } = this;
    const isXgKit = device.isXg && (bank === XG_DRUM_BANK || bank === XG_EFFECTS_KIT_BANK);
    this.program = program;
    // General MIDI 2 and XG number the variations in the bank's low byte, and GS in its high byte.
    this.variation = bank === GM2_MELODY_BANK || (device.isXg && bank === 0) ? this.bankLow : bank;
    if (bank === GM2_DRUM_BANK || isXgKit) this.setDrums(true);
    else if (bank === GM2_MELODY_BANK || device.isXg) this.setDrums(false);
  }

  setDrums(playsDrums: boolean): void {
    this.input.playsDrums = playsDrums;
    // XG's part mode has to outlast the program changes that follow it.
    if (this.device.isXg && playsDrums !== this.bank >= XG_EFFECTS_KIT_BANK)
      this.bank = playsDrums ? XG_DRUM_BANK : 0;
    this.followDevice();
  }

  reset(): void {
    this.cut();
    this.scale = undefined;
    this.resetProgram();
    this.input.reset();
  }

  followDevice(): void {
    for (const [lane, value] of this.values) this.move(lane, value);
  }

  noteOn(key: number, velocity: number): void {
    const track = this.currentTrack();
    const { playsDrums } = this.input;
    const program = playsDrums ? DRUMS : this.program;
    const last = this.programs.get(track);
    const variation = playsDrums ? this.program : this.variation;
    const route = routeOf(program, variation, 0);
    if (last !== route) {
      if (last === undefined) Object.assign(track, { program, variation });
      else this.add(track, EventKind.Program, program, variation);
      this.programs.set(track, route);
    }
    this.open[key] ??= [];
    const notes = this.open[key];
    if (notes.length === MOST_NOTES_ON_A_KEY) this.end(notes.shift() as OpenNote);
    const pitch =
      this.scale && !playsDrums ? Math.min(Math.max(key + this.scale[key % 12], 0), 127) : key;
    notes.push({ track, place: this.add(track, EventKind.Note, pitch, velocity) });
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

  slide(fromKey: number, seconds: number): void {
    this.add(this.currentTrack(), EventKind.Command, Command.Portamento, fromKey, seconds);
  }

  passOn(controller: number, value: number): void {
    for (const track of this.tracks.values())
      this.add(track, EventKind.Command, Command.Controller, controller, value);
  }

  cut(): void {
    this.allNotesOff();
    for (const track of this.programs.keys())
      this.add(track, EventKind.Command, Command.CutChannel, ANY_CHANNEL);
  }

  move(lane: MidiLane, own: number): void {
    const { gain, fineSemitones, coarseSemitones } = this.device;
    let value = own;
    if (lane === MidiLane.Expression) value *= gain;
    else if (lane === MidiLane.Bend && !this.input.playsDrums)
      value += fineSemitones + coarseSemitones;
    if (this.values.has(lane)) this.values.set(lane, own);
    if (value === (this.written.get(lane) ?? MIDI_LANES.get(lane)?.initial)) return;
    this.written.set(lane, value);
    const send =
      lane === MidiLane.Reverb ? "reverb" : lane === MidiLane.Chorus ? "chorus" : undefined;
    for (const track of this.tracks.values()) {
      // A track's own send is the one that its first note has, and the later ones are relative to that.
      if (send && !this.programs.has(track)) track[send] = value;
      else this.add(track, EventKind.Set, track.laneOf(lane), send ? value - track[send] : value);
    }
  }

  private resetProgram(): void {
    const playsDrums = this.number % CHANNELS === DRUM_CHANNEL;
    this.program = this.variation = this.bankLow = 0;
    this.bank = playsDrums && this.device.isXg ? XG_DRUM_BANK : 0;
    this.input.playsDrums = playsDrums;
  }

  /** In mono mode a note-off can start a note, and it may lie in a track that has none of its own. */
  private currentTrack(): Track {
    return this.tracks.get(this.cursor.fileTrack) ?? [...this.tracks.values()][0];
  }

  private end({ track, place }: OpenNote): void {
    track.events.endNote(place, this.cursor.beat);
  }

  private add(track: Track, kind: EventKind, a: number, b: number, c = 0): number {
    if (++this.cursor.eventCount > MAX_EVENTS) refuseEventCount();
    return track.events.add(kind, this.cursor.beat, a, b, c);
  }
}
