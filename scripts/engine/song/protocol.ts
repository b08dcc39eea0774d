// What a song is built from, and its commands and reports.
//
// The parts are a header, the `Change` that suits each sound parameter, each slot's instrument, and
// each score. A score is its header, its tempo map, its bar map, and for each track a description
// and the events.

export enum SongHeader {
  /** 1. */
  IsSong,
  /** Songs with the same layout have the same slots at the start of their lists. */
  Layout,
  Slots,
  Scores,
  Words,
}

/** How a slot's instrument takes a note. */
export enum Role {
  Own,
  /** Of General MIDI, where loudness goes with the square of velocity. */
  Melodic,
  /** The same, but at its own frequency and for its own time. */
  Drum,
}

export enum ScoreHeader {
  /** A song changes over to its last score, if that has a higher ticket than the one it plays. */
  Ticket,
  EndBeat,
  /** Negative if it does not loop. */
  LoopStartBeat,
  MaxVoices,
  Tracks,
  Words,
}

/** The program of a track whose keys are drums. */
export const DRUMS: i32 = 128;
/** A route is a program, or `DRUMS` plus a key. */
export const ROUTES: i32 = 256;
export const NONE: i32 = -1;

export enum TrackHeader {
  Program,
  /** How long a released note may go on. */
  TailSeconds,
  /** The slot of each route, or `NONE`. */
  Routes,
}

/** After the routes come the lanes: each a parameter's index or `NONE`, and its `Change`. */
export const FIRST_LANE: i32 = TrackHeader.Routes + ROUTES;
export const LANE_WORDS: i32 = 2;

export enum Field {
  Kind,
  Beat,
  A,
  B,
  C,
}
export const EVENT_FIELDS: i32 = 5;
/** As a note: the instrument's frequency. */
export const OWN_PITCH: f64 = -1.0;

/** Saved sequences hold these numbers. */
export enum EventKind {
  /** a: program. */
  Program,
  /** a: lane, b: value. */
  Set,
  /** a: lane, b: target, c: beats. */
  Ramp,
  /** a: a synth's `Command`, with its own a and b after it. */
  Command,
  /** a: MIDI note. The place of a played note's end among the events of its frame. */
  NoteEnd,
  /** a: MIDI note, b: velocity, c: beats. It ends before the events of its last frame. */
  Note,
  /** The same from a recording, plus its MIDI channel if it came by one. It waits for its `NoteEnd`. */
  PlayedNote,
}

export function routeOf(program: i32, key: f64): i32 {
  return program === DRUMS ? DRUMS + (Math.max(Math.round(key), 0) as i32) : program;
}

export enum SongCommand {
  /** a: beat, b: a number for the report. */
  Seek,
  Stop,
  /** a: 1 or 0. */
  Pause,
  /** a: the tempo's factor. */
  Pace,
  /** a: semitones. */
  Transpose,
  /** a: track, b: level, c: seconds. */
  Layer,
}

/** They lie above any `Report`. From each of these on, the song moves from beat b at the pace c. It had come to beat a. */
export enum SongReport {
  /** a: the command's number instead. */
  Sought = 64,
  /** After a pause, or a change of pace or score. */
  Steered,
  Looped,
  /** b: the new score's ticket instead. It starts at beat 0. */
  ChangedOver,
}
