// A sequence's tracks, maps and markers as plain data. docs/music.md describes the format.

import { type Check, flag, InputError, integer, refuse, text } from "../checks";
import { CHANNEL_PRESSURE, Command, MAX_ARPEGGIO_STEPS, MAX_VOICES } from "../engine/protocol";
import {
  AS_NEEDED,
  DRUMS,
  EVENT_FIELDS,
  EventKind,
  Field,
  NONE,
  OWN_PITCH,
} from "../engine/song/protocol";
import { interruptibly } from "../interruptibly";
import { VARIATIONS } from "../parameters/limits";
import { BeatMap } from "./beat-map";
import type { Composition } from "./composition";
import { laneCheck } from "./lanes";
import * as limits from "./limits";
import { Track } from "./track";

export const SEQUENCE_FORMAT_VERSION = 2;
/** This limits the size of one track's events after decompression. */
export const MAX_STORED_BYTES = limits.MAX_EVENTS * EVENT_FIELDS * Float64Array.BYTES_PER_ELEMENT;

const MIDI_CHANNELS = 16;
/** The commands that a sequence may hold, each with its highest first argument. */
export const RECORDED_COMMANDS: ReadonlyMap<Command, number> = new Map([
  [Command.CutChannel, MIDI_CHANNELS],
  [Command.Stop, 0],
  [Command.Drone, 1],
  [Command.ArpeggioStep, MAX_ARPEGGIO_STEPS - 1],
  [Command.CountFrom, 2 ** 31 - 1],
  [Command.Portamento, 127],
  [Command.Controller, CHANNEL_PRESSURE],
]);

type Fields = Record<string, unknown>;

/** Reorders events field by field, which compresses far better than event by event. */
function toColumns(words: Float64Array): Float64Array {
  const count = words.length / EVENT_FIELDS;
  const columns = new Float64Array(words.length);
  for (let field = 0; field < EVENT_FIELDS; field++) {
    for (let i = 0; i < count; i++) columns[field * count + i] = words[i * EVENT_FIELDS + field];
  }
  return columns;
}

function storeTrack(track: Track): Fields {
  const { name, patch, program, volume, pan, mute, reverb, chorus, voices, channel, lanes } = track;
  return {
    ...{ name, patch, program, volume, pan, mute, reverb, chorus, voices, channel, lanes },
    variation: track.variation,
    follows_midi: track.followsMidi,
    events: toColumns(track.events.inOrder()),
  };
}

/** Converts a sequence to its stored form. The caller compresses each Float64Array. */
export function storeSequence(given: Composition): Fields {
  const song = given.snapshot();
  return interruptibly(() => ({
    version: SEQUENCE_FORMAT_VERSION,
    tempos: Float64Array.from(song.tempos.changes().flat()),
    bars: Float64Array.from(song.bars.changes().flat()),
    beat_units: Float64Array.from([...song.beatUnits].flat()),
    file_end_beat: song.fileEndBeat,
    markers: song.markers.map(({ beat, text }) => [beat, text]),
    tracks: song.tracks.map(storeTrack),
  }));
}

function list(value: unknown, name: string): unknown[] {
  return Array.isArray(value) ? value : refuse(name, value, "an array");
}

function doubles(value: unknown, name: string, groupOf: number): Float64Array {
  return value instanceof Float64Array && value.length % groupOf === 0
    ? value
    : refuse(name, "those bytes", `packed numbers in groups of ${groupOf}`);
}

function restoreMap(map: BeatMap, value: unknown, name: string, check: Check<number>): BeatMap {
  const words = doubles(value, name, 2);
  for (let at = 0; at < words.length; at += 2)
    map.set(limits.checkBeat(words[at], name), check(words[at + 1], name));
  return map;
}

function isIndex(value: number, highest: number): boolean {
  return Number.isInteger(value) && value >= 0 && value <= highest;
}

function isValidEvent(kind: number, a: number, b: number, lanes: number): boolean {
  if (kind >= EventKind.Note)
    return (
      isIndex(kind - EventKind.Note, 1 + MIDI_CHANNELS) &&
      (a === OWN_PITCH || (a >= 0 && a <= 127)) &&
      b >= 0 &&
      b <= 1
    );
  if (kind === EventKind.Program) return isIndex(a, DRUMS) && isIndex(b, VARIATIONS.max);
  if (kind === EventKind.Command) return isIndex(b, RECORDED_COMMANDS.get(a) ?? NONE);
  if (kind === EventKind.NoteEnd) return Number.isFinite(a);
  return (kind === EventKind.Set || kind === EventKind.Ramp) && isIndex(a, lanes - 1);
}

function restoreEvents({ events, lanes }: Track, columns: Float64Array): void {
  const checks = lanes.map(laneCheck);
  const count = columns.length / EVENT_FIELDS;
  const most = limits.BEATS.max;
  for (let i = 0; i < count; i++) {
    const kind = columns[Field.Kind * count + i];
    const beat = columns[Field.Beat * count + i];
    const a = columns[Field.A * count + i];
    const b = columns[Field.B * count + i];
    const c = columns[Field.C * count + i];
    const least = kind === EventKind.Command ? -most : 0;
    if (
      !(
        beat >= 0 &&
        beat <= most &&
        c >= least &&
        c <= most &&
        isValidEvent(kind, a, b, lanes.length)
      )
    )
      refuse(`event ${i}`, [kind, beat, a, b, c], "a note, a ramp or a control");
    const isLane = kind === EventKind.Set || kind === EventKind.Ramp;
    events.add(kind, beat, a, isLane ? checks[a](b, lanes[a]) : b, c);
  }
}

function restoreTrack<Patch>(stored: Fields, checkPatch: Check<Patch | null>): Track<Patch> {
  const track = new Track(checkPatch(stored.patch ?? null, "patch"), text(stored.name, "name"));
  track.program = limits.checkProgram(stored.program, "program");
  track.variation = limits.checkVariation(stored.variation, "variation");
  track.volume = limits.checkTrackLevel(stored.volume, "volume");
  track.pan = limits.checkPan(stored.pan, "pan");
  track.voices = integer({ min: AS_NEEDED, max: MAX_VOICES })(stored.voices, "voices");
  track.channel = integer({ min: NONE, max: 255 })(stored.channel, "channel");
  for (const lane of list(stored.lanes, "lanes")) track.lanes.push(text(lane, "a lane"));
  track.mute = flag(stored.mute, "mute");
  track.reverb = limits.checkSend(stored.reverb, "reverb");
  track.chorus = limits.checkSend(stored.chorus, "chorus");
  track.followsMidi = flag(stored.follows_midi, "follows_midi");
  restoreEvents(track, doubles(stored.events, "events", EVENT_FIELDS));
  return track;
}

function restoreBeatUnits(value: unknown): Map<number, number> {
  const words = doubles(value, "beat_units", 2);
  const units = new Map<number, number>();
  for (let at = 0; at < words.length; at += 2)
    units.set(
      limits.checkBeat(words[at], "beat_units"),
      integer({ min: 1, max: 128 })(words[at + 1], "beat_units"),
    );
  return units;
}

/** Format 1 had no sends, and played a MIDI file's tracks by the same rules as any other. */
function migrateFormat1(stored: Fields): Fields {
  const added = { variation: 0, mute: false, reverb: 0, chorus: 0, follows_midi: false };
  return {
    ...stored,
    version: 2,
    beat_units: new Float64Array(0),
    file_end_beat: 0,
    tracks: list(stored.tracks, "tracks").map((track) => ({ ...(track as Fields), ...added })),
  };
}

/** Refuses a sequence that is past the limits, before the far slower work of checking each event. */
function checkCounts(tracks: readonly unknown[]): void {
  const kinds = tracks.map((track) => {
    const columns = doubles((track as Fields | null)?.events, "events", EVENT_FIELDS);
    const count = columns.length / EVENT_FIELDS;
    return columns.subarray(Field.Kind * count, (Field.Kind + 1) * count);
  });
  const events = kinds.reduce((sum, { length }) => sum + length, 0);
  if (events > limits.MAX_EVENTS)
    refuse("The number of events", events, `at most ${limits.MAX_EVENTS}`);
  if (events <= limits.MAX_NOTES) return;
  let notes = 0;
  for (const column of kinds)
    for (let i = 0; i < column.length && notes <= limits.MAX_NOTES; i++)
      if (column[i] >= EventKind.Note) notes++;
  if (notes > limits.MAX_NOTES)
    throw new InputError(`It has too many notes. The limit is ${limits.MAX_NOTES}.`);
}

function restoredFields<Patch>(
  given: Fields,
  checkPatch: Check<Patch | null>,
): Partial<Composition<Patch>> {
  const stored = given.version === 1 ? migrateFormat1(given) : given;
  if (stored.version !== SEQUENCE_FORMAT_VERSION)
    refuse("version", stored.version, `a version from 1 to ${SEQUENCE_FORMAT_VERSION}`);
  const storedTracks = list(stored.tracks, "tracks");
  if (storedTracks.length > limits.MAX_TRACKS)
    refuse("The number of tracks", storedTracks.length, `at most ${limits.MAX_TRACKS}`);
  checkCounts(storedTracks);
  return {
    tempos: restoreMap(
      BeatMap.ofTempos(limits.DEFAULT_BPM),
      stored.tempos,
      "tempos",
      limits.checkTempo,
    ),
    bars: restoreMap(
      BeatMap.ofBars(limits.DEFAULT_BAR_BEATS),
      stored.bars,
      "bars",
      limits.checkBarBeats,
    ),
    beatUnits: restoreBeatUnits(stored.beat_units),
    fileEndBeat: limits.checkBeat(stored.file_end_beat, "file_end_beat"),
    markers: list(stored.markers, "markers")
      .map((marker) => list(marker, "a marker"))
      .map(([beat, words]) => ({
        beat: limits.checkBeat(beat, "a marker's beat"),
        text: text(words, "a marker's text"),
      }))
      .sort((a, b) => a.beat - b.beat),
    tracks: storedTracks.map((track) => restoreTrack((track ?? {}) as Fields, checkPatch)),
  };
}

/**
 * Replaces the whole sequence with stored data. If that is damaged, it throws and changes nothing.
 */
export function restoreSequence<Patch>(
  into: Composition<Patch>,
  stored: Fields,
  checkPatch: Check<Patch | null>,
): void {
  if (typeof stored.version === "number" && stored.version > SEQUENCE_FORMAT_VERSION) {
    throw new InputError(
      `The sequence has format version ${stored.version}, and this Timbrel reads up to ${SEQUENCE_FORMAT_VERSION}. Update the addon.`,
    );
  }
  try {
    Object.assign(
      into,
      interruptibly(() => restoredFields(stored, checkPatch)),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The stored sequence is damaged: ${error.message}`);
  }
}
