import { InputError } from "../../checks";
import { DRUMS, EVENT_FIELDS, EventKind, Field, NONE, OWN_PITCH } from "../../engine/song/protocol";
import type { Composition } from "../../sequence/composition";
import { MidiLane } from "../../sequence/lanes";
import { MAX_TRACKS } from "../../sequence/limits";
import {
  BEND_CENTRE,
  CHANNELS,
  Control,
  DEEPEST_VIBRATO_SEMITONES,
  Message,
  Registered,
  USUAL_BEND_SEMITONES,
  USUAL_VOLUME,
} from "../../sequence/midi-channel";
import type { Track } from "../../sequence/track";
import { DRUM_CHANNEL } from "./file-channel";
import { META, Meta, SYSTEM_EXCLUSIVE } from "./messages";
import { GS_PARTS, LOOP_MARKERS, MICROSECONDS_PER_MINUTE } from "./read";
import { encodeUtf8 } from "./text";

/** The first of these that has a tick for every note is used, or else the last that fits. */
const DIVISIONS = [480, 960, 1920, 3840, 7680, 15360];
const LARGEST_QUANTITY = 2 ** 28 - 1;

type Timed = [beat: number, bytes: number[]];

function quantity(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift(0x80 | (rest & 0x7f));
  return bytes;
}

function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, i) => (value >> (8 * (size - 1 - i))) & 0xff);
}

function meta(type: Meta, data: number[]): number[] {
  return [META, type, ...quantity(data.length), ...data];
}

function rounded(value: number, min = 0, max = 127): number {
  return Math.min(Math.max(Math.round(value), min), max);
}

function timeSignature(beats: number): number[] {
  let power = 2;
  while (power < 7 && !Number.isInteger((beats * 2 ** power) / 4)) power++;
  return [rounded((beats * 2 ** power) / 4, 1, 255), power, 24, 8];
}

function conductor(song: Composition): Timed[] {
  const marker = (beat: number, text: string): Timed => [beat, meta(Meta.Marker, encodeUtf8(text))];
  return [
    ...song.bars
      .changes()
      .map(([beat, beats]): Timed => [beat, meta(Meta.TimeSignature, timeSignature(beats))]),
    ...song.tempos
      .changes()
      .map(
        ([beat, bpm]): Timed => [
          beat,
          meta(Meta.Tempo, bigEndian(rounded(MICROSECONDS_PER_MINUTE / bpm, 1, 2 ** 24 - 1), 3)),
        ],
      ),
    ...song.markers.map(({ beat, text }) => marker(beat, text)),
    ...(song.loop
      ? [marker(song.loopsTo(), LOOP_MARKERS.start), marker(song.endBeat(), LOOP_MARKERS.end)]
      : []),
  ];
}

/** A track from a file keeps its channel. The others take those that are free, on further ports if need be. */
function assignChannels(tracks: readonly Track[]): number[] {
  const taken = new Set(tracks.map(({ channel }) => channel));
  return tracks.map(({ channel, program }) => {
    if (channel !== NONE) return channel;
    if (program === DRUMS) return DRUM_CHANNEL;
    let free = 0;
    while (taken.has(free) || free % CHANNELS === DRUM_CHANNEL) free++;
    taken.add(free);
    return free;
  });
}

class TrackWriter {
  readonly messages: Timed[] = [];
  private readonly words: Float64Array;
  private readonly channel: number;
  private bendSemitones = USUAL_BEND_SEMITONES;
  private playsDrums: boolean;

  constructor(
    private readonly track: Track,
    channel: number,
    ownNote: number,
  ) {
    this.words = track.events.inOrder();
    this.channel = channel % CHANNELS;
    this.playsDrums = this.channel === DRUM_CHANNEL;
    this.messages.push(
      [0, meta(Meta.TrackName, encodeUtf8(track.name))],
      [0, meta(Meta.Port, [channel >> 4])],
    );
    this.changeProgram(0, track.program);
    this.move(0, MidiLane.Expression, 1);
    this.move(0, MidiLane.Balance, 0);
    this.fitBendRange();
    this.forEach((kind, beat, a, b, c) => {
      if (kind >= EventKind.Note) {
        const key = rounded(a === OWN_PITCH ? ownNote : a);
        this.send(beat, Message.NoteOn, key, rounded(127 * b, 1));
        this.send(beat + c, Message.NoteOff, key, 0);
      } else if (kind === EventKind.Program) this.changeProgram(beat, a);
      else if (kind === EventKind.Set) this.move(beat, track.lanes[a], b);
    });
  }

  private forEach(
    visit: (kind: EventKind, beat: number, a: number, b: number, c: number) => void,
  ): void {
    const { words } = this;
    for (let at = 0; at < words.length; at += EVENT_FIELDS)
      visit(
        words[at + Field.Kind],
        words[at + Field.Beat],
        words[at + Field.A],
        words[at + Field.B],
        words[at + Field.C],
      );
  }

  private send(beat: number, message: Message, ...data: number[]): void {
    this.messages.push([beat, [(message << 4) | this.channel, ...data]]);
  }

  private control(beat: number, controller: Control, value: number): void {
    this.send(beat, Message.ControlChange, controller, rounded(value));
  }

  private fitBendRange(): void {
    const lane = this.track.lanes.indexOf(MidiLane.Bend);
    this.forEach((kind, _, a, b) => {
      if (kind === EventKind.Set && a === lane)
        this.bendSemitones = rounded(Math.ceil(Math.abs(b)), this.bendSemitones);
    });
    if (this.bendSemitones === USUAL_BEND_SEMITONES) return;
    this.control(0, Control.Registered, 0);
    this.control(0, Control.RegisteredLow, Registered.BendRange);
    this.control(0, Control.DataEntry, this.bendSemitones);
  }

  private changeProgram(beat: number, program: number): void {
    if ((program === DRUMS) !== this.playsDrums) {
      this.playsDrums = !this.playsDrums;
      const body = [0x40, 0x10 + GS_PARTS.indexOf(this.channel), 0x15, Number(this.playsDrums)];
      const data = [0x41, 0x10, 0x42, 0x12, ...body, -body.reduce((a, b) => a + b) & 0x7f, 0xf7];
      this.messages.push([beat, [SYSTEM_EXCLUSIVE, data.length, ...data]]);
    }
    this.send(beat, Message.ProgramChange, program % DRUMS);
  }

  private move(beat: number, lane: string, value: number): void {
    const { volume, pan } = this.track;
    if (lane === MidiLane.Expression)
      this.control(beat, Control.Volume, USUAL_VOLUME * Math.sqrt(value * volume));
    if (lane === MidiLane.Balance) this.control(beat, Control.Pan, 64 + 63 * (value + pan));
    if (lane === MidiLane.Vibrato)
      this.control(beat, Control.Modulation, (127 * value) / DEEPEST_VIBRATO_SEMITONES);
    if (lane !== MidiLane.Bend) return;
    const wheel = rounded(BEND_CENTRE * (1 + value / this.bendSemitones), 0, 2 * BEND_CENTRE - 1);
    this.send(beat, Message.PitchBend, wheel & 0x7f, wheel >> 7);
  }
}

function chooseDivision(tracks: Timed[][], lastBeat: number): number {
  const fitting = DIVISIONS.filter((division) => lastBeat * division <= LARGEST_QUANTITY);
  if (fitting.length === 0) throw new InputError(`A MIDI file cannot reach beat ${lastBeat}.`);
  const isExact = (division: number): boolean =>
    tracks.every((messages) =>
      messages.every(([beat]) => Math.abs(beat * division - Math.round(beat * division)) < 1e-4),
    );
  return fitting.find(isExact) ?? (fitting.at(-1) as number);
}

/** The sort is stable, so a note's end comes before a later note's start on the same tick. */
function appendTrack(file: number[], messages: Timed[], division: number, endBeat: number): void {
  const timed = messages
    .map(([beat, bytes]) => ({ tick: Math.round(beat * division), bytes }))
    .sort((a, b) => a.tick - b.tick);
  timed.push({
    tick: Math.max(Math.round(endBeat * division), timed.at(-1)?.tick ?? 0),
    bytes: meta(Meta.EndOfTrack, []),
  });
  const start = file.push(...encodeUtf8("MTrk"), 0, 0, 0, 0);
  let last = 0;
  for (const { tick, bytes } of timed) {
    for (const byte of quantity(tick - last).concat(bytes)) file.push(byte);
    last = tick;
  }
  for (const [i, byte] of bigEndian(file.length - start, 4).entries()) file[start - 4 + i] = byte;
}

/** A file of format 1. Patches and ramps have no place in it, and notes are rounded to keys. */
export function encodeMidi<Patch>(composition: Composition<Patch>): Uint8Array<ArrayBuffer> {
  const song = composition as Composition;
  const channels = assignChannels(song.tracks);
  const tracks = song.tracks.map(
    (track, i) => new TrackWriter(track, channels[i], song.ownNoteOf(track)).messages,
  );
  // The conductor gets no track of its own where that would be one too many to read back.
  if (tracks.length === MAX_TRACKS) tracks[0] = tracks[0].concat(conductor(song));
  else tracks.unshift(conductor(song));
  const lastBeat = tracks.flat().reduce((last, [beat]) => Math.max(last, beat), song.endBeat());
  const division = chooseDivision(tracks, lastBeat);
  const file = [
    ...encodeUtf8("MThd"),
    ...bigEndian(6, 4),
    ...[1, tracks.length, division].flatMap((value) => bigEndian(value, 2)),
  ];
  for (const messages of tracks) appendTrack(file, messages, division, song.endBeat());
  return Uint8Array.from(file);
}
