// What a song is built from, and its commands and reports.
//
// The parts are as `SongPart` lists them, then each score, and then each graph with its recordings.
// They stay with the host. An edit replaces the list, and most of its parts are the same as before.

export enum SongPart {
  Header,
  /** The `Change` that suits each sound parameter. */
  Changes,
  FirstScore,
}

/** After these words come the first part of each score, and a `GraphEntry` for each graph. */
export enum SongHeader {
  /** 1. */
  IsSong,
  /** The memory that its channels, instruments, voices and effects may need together. */
  HeapBytes,
  /** How much of that the takes of drums may have. */
  TakeBytes,
  /** 1 if any graph has a delay line, or any drum has takes. */
  HasDelay,
  Scores,
  Graphs,
  Words,
}

export enum GraphEntry {
  Id,
  ProgramPart,
  /** These two are upper bounds. The delay lines of a voice and of the shared stage come on top, since they go by the sample rate. */
  InstrumentBytes,
  VoiceBytes,
  DelaySeconds,
  SharedDelaySeconds,
  Words,
}

/** An upper bound for a channel, and for each of its automation lanes. */
export const CHANNEL_BYTES: i32 = 4096;
export const LANE_BYTES: i32 = 256;
/** An upper bound for a mixer, and for each of its effects less the delay lines. */
export const MIXER_BYTES: i32 = 16384;
/** After change-overs, this many pieces may sound at once. One more fades the oldest out. */
export const MAX_MIXERS: i32 = 4;
export const MAX_TRACKS: i32 = 256;
/** An idle voice stays with its instrument for the next note, until there are this many too many. */
export const SPARE_VOICES: i32 = 16;
/** A drum with takes has this many layers of velocity, and so many hits in each that follow one another. */
export const TAKE_LAYERS: i32 = 4;
export const TAKES_PER_LAYER: i32 = 3;
/** An upper bound for a take, less its voice and its samples. */
export const TAKE_BYTES: i32 = 1024;
/** A tail is measured at a low sample rate, on one hit. Others may last this much longer. */
export const TAKE_MARGIN_SECONDS: f64 = 0.25;

/** How an instrument takes a note. */
export enum Role {
  Own,
  /** Of General MIDI, where loudness goes with the square of velocity. */
  Melodic,
  /** The same, but at its own frequency and for its own time. */
  Drum,
}

/** From a score's first part. Its tracks follow. */
export enum ScorePart {
  Header,
  Tempos,
  Bars,
  /** Their beats, in order. */
  Markers,
  MixerValues,
  FirstTrack,
}

/** After these words comes the first part of each track, counted from the score's. */
export enum ScoreHeader {
  /** A song changes over to its last score, if that has a higher ticket than the one it plays. */
  Ticket,
  /** Where it ends if it does not loop. */
  EndBeat,
  LoopStartBeat,
  LoopEndBeat,
  /** 1 or 0. A playback may be told otherwise. */
  Loops,
  MaxVoices,
  /** A `QueueTime`: when this score takes over from the one before it. */
  QueueTime,
  /** 1 if it then goes on from the same beat. */
  KeepsPosition,
  Tracks,
  Words,
}

export enum QueueTime {
  Bar,
  Beat,
  End,
  Marker,
}

/**
 * The one part that is written while it is played: every engine that has it looks at its revision
 * before each block. So a tween costs no command, however many playbacks there are. After these words
 * come the `TrackValue`s of each track.
 */
export enum MixerValue {
  Revision,
  /** A gain. */
  Volume,
  Reverb,
  Chorus,
  ReverbDecay,
  Words,
}

export enum TrackValue {
  Volume,
  Pan,
  Mute,
  Reverb,
  Chorus,
  Words,
}

/** From a track's first part. The setups of its instruments follow. */
export enum TrackPart {
  Header,
  Events,
  FirstSetup,
}

/** The program of a track whose keys are drums. */
export const DRUMS: i32 = 128;
export const NONE: i32 = -1;

/** A route says which instrument plays a note: a program, or `DRUMS` plus a key, or this for a track's own patch. */
export const OWN_ROUTE: i32 = 256;
/** To that is added this much for each step of its variation, or of its kit. */
export const ROUTES_PER_VARIATION: i32 = 512;
/** As a track's voices: as many as the pool can give. */
export const AS_NEEDED: i32 = -1;

/** After these words come its automation lanes, and then its routes in ascending order: one for each setup. */
export enum TrackHeader {
  /** The same for as long as the track exists. */
  Id,
  /** Differs whenever its events or its instruments do. */
  Revision,
  Program,
  Variation,
  /** For its own patch: how many notes at once, 0 for a monophonic synth, or `AS_NEEDED`. */
  Voices,
  /** For its own patch: a gain. */
  PatchLevel,
  /** For a track that follows General MIDI's rules, its channel. Otherwise `NONE`. */
  MidiChannel,
  /** The longest that any of its instruments sounds after a note's end. */
  TailSeconds,
  /** 1 if any of its instruments has sends of its own. */
  HasOwnSends,
  Lanes,
  Routes,
  Words,
}

/** An automation lane is what it moves, and its `Change`. */
export const LANE_WORDS: i32 = 2;
/** A lane moves a parameter, `NONE`, or one of these two, to which its values are added. */
export const REVERB_SEND: i32 = -2;
export const CHORUS_SEND: i32 = -3;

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
  /** a: program, b: its variation, or the kit. */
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

export function routeOf(program: i32, variation: i32, key: f64): i32 {
  const drum = program === DRUMS ? (Math.max(Math.round(key), 0) as i32) : 0;
  return variation * ROUTES_PER_VARIATION + program + drum;
}

export enum SongCommand {
  /** a: beat, which is negative for a count-in, b: a number for the report. */
  Seek,
  Stop,
  /** a: 1 or 0. */
  Pause,
  /** a: the tempo's factor. */
  Speed,
  /** a: semitones. */
  Transpose,
  /** a: track, b: level, c: seconds. */
  Fade,
  /** a: 1 or 0 to loop or not, whatever the score says, or `NONE` to follow the score. */
  Loop,
  /** Renders 100 ms at 48 kHz. `Status.Loudness` is then their K-weighted power, of both channels together. */
  Measure,
  /** From the first of these on, the tracks' peaks are kept. Each one reports them, and starts them anew. */
  ReportPeaks,
}

/** They lie above any `Report`. */
export enum SongReport {
  /** a: the command's number. From here on the song moves from beat b at the speed c. */
  Sought = 64,
  /** After a pause, or a change of speed or score: it has come to beat a, and moves on as above. */
  Steered,
  /** The same, at the end of the loop. */
  Looped,
  /** It has come to its last beat, a. The tails ring on. */
  Ended,
  /** It has come to beat a. The score with the ticket b starts at its beat c, and a `Steered` follows. */
  ChangedOver,
  /** The same is going to happen. Beat a is infinite if it will not in this turn of the loop. */
  ChangePlanned,
  /** a: a track that has sounded, b: its peak. */
  Peak,
}
