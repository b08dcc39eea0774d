// A Standard MIDI File's bytes as a list of messages. The `midi-file` package would not do: it throws
// on unknown chunks, system messages, RIFF wrappers and files that are cut short.

import { InputError } from "../../checks";
import { MAX_EVENTS, MAX_NOTES, MAX_TRACKS } from "../../sequence/limits";
import { CHANNELS, Message } from "../../sequence/midi-numbers";
import { mergeRuns } from "./merge-runs";

export const MAX_MIDI_BYTES = 16 * 2 ** 20;
/**
 * Ticks are limited to this, so that a tick and a message's index fit in one double for sorting.
 */
const MAX_TICK = 2 ** 30 - 1;
export const META = 0xff;
export const SYSTEM_EXCLUSIVE = 0xf0;
const ESCAPE = 0xf7;
/** The data bytes of the system messages that have any. */
const SYSTEM_BYTES: Record<number, number> = { 241: 1, 242: 2, 243: 1 };
/** A file that is timed in frames has no tempo of its own, and gets 120 bpm. */
const SMPTE_BEATS_PER_SECOND = 2;

export enum Meta {
  TrackName = 0x03,
  Marker = 0x06,
  CuePoint = 0x07,
  Port = 0x21,
  EndOfTrack = 0x2f,
  Tempo = 0x51,
  TimeSignature = 0x58,
}

export interface FileTrack {
  name?: Uint8Array;
  port: number;
  /** A bit is set for each channel on which the track has notes. */
  noteChannels: number;
}

export interface LongMessage {
  /** A `Meta`, or `SYSTEM_EXCLUSIVE`. */
  readonly type: number;
  readonly data: Uint8Array;
  readonly fileTrack: number;
}

export function checkMidiSize(bytes: number): void {
  if (bytes > MAX_MIDI_BYTES)
    throw new InputError(`The file is too large: it has ${bytes} bytes, and the limit is 16 MB.`);
}

export function refuseEventCount(): never {
  throw new InputError(`The file has too many events. The limit is ${MAX_EVENTS}.`);
}

function tagAt(bytes: Uint8Array, at: number): string {
  return String.fromCharCode(...bytes.subarray(at, at + 4));
}

function unwrapped(bytes: Uint8Array): Uint8Array {
  if (tagAt(bytes, 0) !== "RIFF" || tagAt(bytes, 8) !== "RMID") return bytes;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 12; at + 8 <= bytes.length; ) {
    const size = view.getUint32(at + 4, true);
    if (tagAt(bytes, at) === "data") return bytes.subarray(at + 8, at + 8 + size);
    at += 8 + size + (size % 2);
  }
  return bytes;
}

export class MidiMessages {
  readonly tracks: FileTrack[] = [];
  readonly ticksPerBeat: number;
  readonly hasTempo: boolean;
  /** The tick of each message. The messages are stored track after track. */
  readonly ticks: Int32Array;
  /**
   * Each word packs a message's status byte less 0x80, its track and its two data bytes. A negative
   * word is the complement of an index in `longs`.
   */
  readonly words: Int32Array;
  /** Meta and system exclusive messages. */
  readonly longs: LongMessage[] = [];
  count = 0;
  endTick = 0;
  /** Why some of the file could not be read. */
  problem: string | undefined;
  private noteCount = 0;
  /** For each track, the index after its last message. */
  private readonly trackEnds: number[] = [];
  /** For each port and channel, how many bends and controllers differ from the one before. */
  private readonly controlCounts: Int32Array[] = [];
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(file: Uint8Array) {
    checkMidiSize(file.length);
    const bytes = unwrapped(file);
    if (tagAt(bytes, 0) !== "MThd")
      throw new InputError('This is not a MIDI file: it does not start with "MThd".');
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    if (bytes.length < 14 || view.getUint32(4) < 6)
      throw new InputError("This is not a MIDI file: its header is incomplete.");
    const [format, trackCount, division] = [8, 10, 12].map((at) => view.getUint16(at));
    const framesPerSecond = 256 - bytes[12] === 29 ? 30000 / 1001 : 256 - bytes[12];
    this.hasTempo = division < 0x8000;
    this.ticksPerBeat = this.hasTempo
      ? division
      : (framesPerSecond * bytes[13]) / SMPTE_BEATS_PER_SECOND;
    if (format > 2)
      throw new InputError(`This MIDI file has format ${format}. Expected 0, 1 or 2.`);
    if (this.ticksPerBeat === 0)
      throw new InputError("This MIDI file is damaged: its division of time is 0.");
    this.bytes = bytes;
    this.ticks = new Int32Array(bytes.length >> 1);
    this.words = new Int32Array(bytes.length >> 1);

    const chunks = this.findTracks(view);
    if (chunks.length < trackCount) this.problem = "is cut short";
    for (const [start, end] of chunks) this.readTrack(start, end, format === 2 ? this.endTick : 0);
    this.checkControlCount();
  }

  /** The messages' indices in order of time, and then of the file. */
  inOrder(): Float64Array {
    const { count, ticks } = this;
    const keys = new Float64Array(count);
    for (let i = 0; i < count; i++) keys[i] = ticks[i] * count + i;
    const sorted = this.tracks.length > 1 ? mergeRuns(keys, this.trackEnds) : keys;
    for (let i = 0; i < count; i++) sorted[i] %= count;
    return sorted;
  }

  /**
   * A control becomes an event of each track that has notes on its channel. Counting those here
   * refuses a file in a fraction of the time that playing its messages would take.
   */
  private checkControlCount(): void {
    let events = 0;
    for (const { noteChannels, port } of this.tracks)
      for (const [channel, count] of this.controlCounts[port]?.entries() ?? [])
        if (noteChannels & (1 << channel)) events += count;
    if (events + this.noteCount > MAX_EVENTS) refuseEventCount();
  }

  private findTracks(view: DataView): [start: number, end: number][] {
    const chunks: [number, number][] = [];
    for (let at = 8 + view.getUint32(4); at + 8 <= view.byteLength; ) {
      const end = at + 8 + view.getUint32(at + 4);
      if (tagAt(this.bytes, at) === "MTrk") {
        if (end > view.byteLength) this.problem = "is cut short";
        if (chunks.push([at + 8, Math.min(end, view.byteLength)]) > MAX_TRACKS)
          throw new InputError(`The file has too many tracks. The limit is ${MAX_TRACKS}.`);
      }
      at = end;
    }
    return chunks;
  }

  private quantity(): number {
    let value = 0;
    for (let count = 0; count < 4; count++) {
      const byte = this.bytes[this.at++];
      value = (value << 7) | (byte & 0x7f);
      if (!(byte & 0x80)) break;
    }
    return value;
  }

  /** A large file spends its time in this loop, so it keeps everything in local variables. */
  private readTrack(start: number, end: number, firstTick: number): void {
    const { bytes, ticks, words } = this;
    const track: FileTrack = { port: 0, noteChannels: 0 };
    const trackBits = (this.tracks.push(track) - 1) << 16;
    const controlCounts = new Int32Array(CHANNELS);
    let { count, noteCount } = this;
    let lastControl = -1;
    let [at, tick, running, noteChannels, isEnded] = [start, firstTick, 0, 0, false];
    while (at < end && !isEnded) {
      let delta = bytes[at++];
      if (delta >= 0x80) {
        this.at = at - 1;
        delta = this.quantity();
        at = this.at;
      }
      const status = bytes[at] >= 0x80 ? bytes[at++] : running;
      if (status === 0 || tick + delta > MAX_TICK) break;
      tick += delta;
      if (status >= SYSTEM_EXCLUSIVE) {
        this.at = at;
        this.count = count;
        isEnded = this.readLong(status, tick, end, track);
        at = this.at;
        count = this.count;
        continue;
      }
      running = status;
      const kind = status >> 4;
      const first = bytes[at++] & 0x7f;
      const second =
        kind === Message.ProgramChange || kind === Message.ChannelPressure ? 0 : bytes[at++] & 0x7f;
      if (at > end) break;
      const word = ((status & 0x7f) << 24) | trackBits | (first << 8) | second;
      if (kind === Message.NoteOn && second > 0) {
        noteChannels |= 1 << (status & 15);
        if (++noteCount > MAX_NOTES)
          throw new InputError(`The file has too many notes. The limit is ${MAX_NOTES}.`);
      } else if (kind >= Message.ControlChange && word !== lastControl) {
        controlCounts[status & 15]++;
        lastControl = word;
      }
      ticks[count] = tick;
      words[count++] = word;
    }
    const earlier = this.controlCounts[track.port];
    this.controlCounts[track.port] = controlCounts.map((own, i) => own + (earlier?.[i] ?? 0));
    if (!isEnded && at !== end) this.problem ??= at > end ? "is cut short" : "is damaged";
    track.noteChannels = noteChannels;
    this.count = count;
    this.trackEnds.push(count);
    this.noteCount = noteCount;
    this.endTick = Math.max(this.endTick, tick);
  }

  /** Returns whether the track has ended. */
  private readLong(status: number, tick: number, end: number, track: FileTrack): boolean {
    if (status !== META && status !== SYSTEM_EXCLUSIVE && status !== ESCAPE) {
      this.at += SYSTEM_BYTES[status] ?? 0;
      return false;
    }
    const type = status === META ? this.bytes[this.at++] & 0x7f : status;
    const size = this.quantity();
    const start = this.at;
    this.at += size;
    if (this.at > end || (Meta[type] === undefined && type !== SYSTEM_EXCLUSIVE)) return false;
    const data = this.bytes.subarray(start, this.at);
    if (type === Meta.TrackName) track.name ??= data;
    else if (type === Meta.Port) track.port = data[0] & 15;
    else if (size > 0) {
      this.ticks[this.count] = tick;
      this.words[this.count++] = ~(
        this.longs.push({ type, data, fileTrack: this.tracks.length - 1 }) - 1
      );
    }
    return type === Meta.EndOfTrack;
  }
}
