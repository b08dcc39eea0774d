import { InputError } from "../../checks";
import { DRUMS, NONE } from "../../engine/song/protocol";
import { interruptibly } from "../../interruptibly";
import type { Composition } from "../../sequence/composition";
import { DEFAULT_REVERB_DECAY, MAX_TRACKS } from "../../sequence/limits";
import { CHANNELS, DRUM_CHANNEL, Message } from "../../sequence/midi-numbers";
import type { Track } from "../../sequence/track";
import { LOOP_MARKERS } from "./loop-points";
import { META, Meta, SYSTEM_EXCLUSIVE } from "./messages";
import { MICROSECONDS_PER_MINUTE } from "./read";
import { drumPartMessage, reverbTimeMessage } from "./system-exclusive";
import { encodeUtf8 } from "./text";
import { TimedMessages } from "./timed-messages";
import { Loss, rounded, TrackWriter } from "./track-writer";

/** The first of these that has a tick for every note is used, or else the last that fits. */
const DIVISIONS = [480, 960, 1920, 3840, 7680, 15360];
const LONGEST_BEAT_MICROSECONDS = 2 ** 24 - 1;
const LARGEST_QUANTITY = 2 ** 28 - 1;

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

function systemExclusive(data: number[]): number[] {
  return [SYSTEM_EXCLUSIVE, data.length, ...data];
}

/** `unit` is the denominator that the song's MIDI file had, which is kept if it still fits. */
function timeSignature(beats: number, unit: number, losses: Set<Loss>): number[] {
  let power = Math.round(Math.log2(unit));
  while (power < 7 && !Number.isInteger((beats * 2 ** power) / 4)) power++;
  const count = (beats * 2 ** power) / 4;
  if (count !== rounded(count, 1, 255)) losses.add(Loss.Metre);
  const isCompound = power >= 3 && count % 3 === 0 && count > 3;
  const clocksPerClick = rounded(((isCompound ? 3 : 1) * 96) / 2 ** power, 1);
  return [rounded(count, 1, 255), power, clocksPerClick, 8];
}

/** Adds what belongs to no track: the metres, tempos and markers. */
function addConductor(messages: TimedMessages, song: Composition, losses: Set<Loss>): void {
  const mark = (beat: number, text: string): void =>
    messages.add(beat, meta(Meta.Marker, encodeUtf8(text)));
  if (song.reverbDecay !== DEFAULT_REVERB_DECAY) {
    const data = reverbTimeMessage(song.reverbDecay);
    if (data) messages.add(0, systemExclusive(data));
    else losses.add(Loss.ReverbDecay);
  }
  for (const [beat, beats] of song.bars.changes())
    messages.add(
      beat,
      meta(Meta.TimeSignature, timeSignature(beats, song.beatUnits.get(beat) ?? 4, losses)),
    );
  for (const [beat, bpm] of song.tempos.changes()) {
    const microseconds = MICROSECONDS_PER_MINUTE / bpm;
    if (microseconds > LONGEST_BEAT_MICROSECONDS) losses.add(Loss.Tempo);
    messages.add(
      beat,
      meta(Meta.Tempo, bigEndian(rounded(microseconds, 1, LONGEST_BEAT_MICROSECONDS), 3)),
    );
  }
  for (const { beat, text } of song.markers) mark(beat, text);
  if (song.loop) {
    mark(song.usableLoopStart(), LOOP_MARKERS.start);
    mark(song.endBeat(), LOOP_MARKERS.end);
  }
}

/**
 * A track keeps its file's channel, and a kit takes the drum channel, unless a track with other
 * settings has it. The rest take those that are free, on further ports if need be.
 */
function assignChannels(tracks: readonly Track[], writers: readonly TrackWriter[]): number[] {
  const states = new Map<number, string>();
  const kept = tracks.map(({ channel, program }, i) => {
    const wanted = channel === NONE && program === DRUMS ? DRUM_CHANNEL : channel;
    if (wanted === NONE) return NONE;
    const state = writers[i].channelState();
    if (!states.has(wanted)) states.set(wanted, state);
    return states.get(wanted) === state ? wanted : NONE;
  });
  return kept.map((channel, i) => {
    if (channel !== NONE) return channel;
    const all = Array.from({ length: MAX_TRACKS }, (_, number) => number).filter(
      (number) => !states.has(number),
    );
    const free =
      all.find((number) => writers[i].playsDrums || number % CHANNELS !== DRUM_CHANNEL) ?? all[0];
    states.set(free, "");
    return free;
  });
}

function onChannel({ name }: Track, writer: TrackWriter, number: number): TimedMessages {
  const channel = number % CHANNELS;
  const messages = new TimedMessages();
  messages.add(0, meta(Meta.TrackName, encodeUtf8(name)));
  messages.add(0, meta(Meta.Port, [number >> 4]));
  let playsDrums = channel === DRUM_CHANNEL;
  for (const [beat, [kind, ...data]] of writer.messages) {
    const isProgram = kind === Message.ProgramChange;
    if (isProgram && (data[0] === DRUMS) !== playsDrums) {
      playsDrums = !playsDrums;
      messages.add(beat, systemExclusive(drumPartMessage(channel, playsDrums)));
    }
    messages.add(beat, [(kind << 4) | channel, ...(isProgram ? [data[playsDrums ? 1 : 0]] : data)]);
  }
  return messages;
}

function chooseDivision(tracks: readonly TimedMessages[], lastBeat: number): number {
  const fitting = DIVISIONS.filter((division) => lastBeat * division <= LARGEST_QUANTITY);
  if (fitting.length === 0) throw new InputError(`A MIDI file cannot reach beat ${lastBeat}.`);
  const isExact = (division: number): boolean =>
    tracks.every(({ beats }) =>
      beats.every((beat) => Math.abs(beat * division - Math.round(beat * division)) < 1e-4),
    );
  return fitting.find(isExact) ?? (fitting.at(-1) as number);
}

/** The sort is stable, so a note's end comes before a later note's start on the same tick. */
function appendTrack(
  file: number[],
  messages: TimedMessages,
  division: number,
  endBeat: number,
): void {
  const ticks = messages.beats.map((beat) => Math.round(beat * division));
  const order = ticks.map((_, index) => index).sort((a, b) => ticks[a] - ticks[b]);
  const start = file.push(...encodeUtf8("MTrk"), 0, 0, 0, 0);
  let last = 0;
  const append = (tick: number, bytes: number[]): void => {
    for (const byte of quantity(tick - last).concat(bytes)) file.push(byte);
    last = tick;
  };
  for (const index of order) append(ticks[index], messages.bytesAt(index));
  append(Math.max(Math.round(endBeat * division), last), meta(Meta.EndOfTrack, []));
  for (const [i, byte] of bigEndian(file.length - start, 4).entries()) file[start - 4 + i] = byte;
}

function encode(song: Composition, losses: Set<Loss>): Uint8Array<ArrayBuffer> {
  const writers = song.tracks.map((track) => new TrackWriter(song, track, losses));
  const channels = assignChannels(song.tracks, writers);
  const tracks = song.tracks.map((track, i) => onChannel(track, writers[i], channels[i]));
  // The tempos and markers go into the first track if a track of their own would be one too many to
  // read back.
  if (tracks.length < MAX_TRACKS) tracks.unshift(new TimedMessages());
  addConductor(tracks[0], song, losses);
  const endBeat = song.endBeat(song.loop || song.fileEndBeat > 0);
  const lastBeat = tracks.reduce(
    (latest, { beats }) => beats.reduce((a, b) => Math.max(a, b), latest),
    endBeat,
  );
  const division = chooseDivision(tracks, lastBeat);
  const file = [
    ...encodeUtf8("MThd"),
    ...bigEndian(6, 4),
    ...[1, tracks.length, division].flatMap((value) => bigEndian(value, 2)),
  ];
  for (const messages of tracks) appendTrack(file, messages, division, endBeat);
  // Unlike `Uint8Array.from`, a loop can be interrupted.
  const bytes = new Uint8Array(file.length);
  for (let i = 0; i < file.length; i++) bytes[i] = file[i];
  return bytes;
}

/**
 * Writes a MIDI file of format 1. `warn` is called once, with everything that the file cannot hold.
 */
export function writeMidi<Patch>(
  composition: Composition<Patch>,
  warn: (message: string) => void,
): Uint8Array<ArrayBuffer> {
  const song = composition.snapshot() as Composition;
  const losses = new Set<Loss>();
  const file = interruptibly(() => encode(song, losses));
  if (losses.size > 0)
    warn(`A MIDI file cannot hold these, so it will sound different: ${[...losses].join(", ")}.`);
  return file;
}
