// The layout of a song's parts, and its commands and reports.
//
// The parts are those that `SongPart` lists, then those of each score, and then each graph with its
// recordings. They stay with the host. An edit replaces the list, but most of its parts are reused.

export enum SongPart {
  Header,
  /** The `Change` that suits each sound parameter. */
  Changes,
  FirstScore,
}

/** After these words come the first part of each score, and a `GraphEntry` for each graph. */
export enum SongHeader {
  /** This is always 1, which tells a song from a synth. */
  IsSong,
  /** The memory that its channels, instruments, voices and effects may need together. */
  HeapBytes,
  /** How much of the heap the takes of drums may use. */
  TakeBytes,
  /** This is 1 if any graph has a delay line, or any drum has takes. */
  HasDelay,
  Scores,
  Graphs,
  Words,
}

export enum GraphEntry {
  Id,
  ProgramPart,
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
/** A drum's fifth hit takes the voice of its first, as a real drum has only one head to ring. */
export const DRUM_VOICES: i32 = 4;
/** A drum with takes has this many velocity layers, and this many round-robin hits in each. */
export const TAKE_LAYERS: i32 = 4;
export const TAKES_PER_LAYER: i32 = 3;
/** An upper bound for the memory of a take, without its voice and its samples. */
export const TAKE_BYTES: i32 = 1024;
/**
 * A drum's tail is measured on one hit, at a low sample rate. A take has room to last this much
 * longer.
 */
export const TAKE_MARGIN_SECONDS: f64 = 0.25;

/** How an instrument responds to a note. */
export enum Role {
  Own,
  /** A General MIDI instrument, whose gain is the square of the velocity. */
  Melodic,
  /**
   * A General MIDI drum. Its gain is the square of the velocity, and its patch decides its pitch
   * and its length.
   */
  Drum,
}

/** The parts of a score, counted from its first. Those of its tracks follow. */
export enum ScorePart {
  Header,
  Tempos,
  Bars,
  /** The beats of the markers, in order. */
  Markers,
  MixerValues,
  FirstTrack,
}

/** After these words comes the first part of each track, counted from the score's. */
export enum ScoreHeader {
  /**
   * A number that grows with each sequence that is queued. A song changes over to its last score if
   * that has a higher one.
   */
  QueueId,
  /** The beat at which the score ends if it does not loop. */
  EndBeat,
  LoopStartBeat,
  LoopEndBeat,
  /** This is 1 if the score loops. `SongCommand.Loop` overrides it for one playback. */
  Loops,
  MaxVoices,
  /** A `QueueTime`: when this score takes over from the one before it. */
  QueueTime,
  /** This is 1 if the score starts at the beat where the one before it stopped. */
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
 * The mixer's values are the only part that is written while it is played. Every engine checks its
 * revision before each block, so a tween needs no command, however many playbacks there are. After
 * these words come the `TrackValue`s of each track.
 */
export enum MixerValue {
  Revision,
  /** The master volume, as a linear gain. */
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

/** The parts of a track, counted from its first. The setups of its instruments follow. */
export enum TrackPart {
  Header,
  Events,
  FirstSetup,
}

/** The program of a track whose keys are drums. */
export const DRUMS: i32 = 128;
export const NONE: i32 = -1;

/**
 * A route is a number that says which instrument plays a note: a program, `DRUMS` plus a key, or
 * this for a track's own patch.
 */
export const OWN_ROUTE: i32 = 256;
/** A program's variation, or a drum's kit, adds this much times its number to the route. */
export const ROUTES_PER_VARIATION: i32 = 512;
/** A track with this number of voices uses as many as the pool can give. */
export const AS_NEEDED: i32 = -1;

/** After these words come its automation lanes, and then its routes in ascending order: one for each setup. */
export enum TrackHeader {
  /** The id stays the same for as long as the track exists. */
  Id,
  /** The revision changes whenever the track's events or instruments do. */
  Revision,
  Program,
  Variation,
  /** The number of voices for the track's own patch: a count, 0 for monophonic, or `AS_NEEDED`. */
  Voices,
  /** The linear gain of the track's own patch. */
  PatchLevel,
  /** The MIDI channel of a track that follows General MIDI's rules, and otherwise `NONE`. */
  MidiChannel,
  /** The longest that any of its instruments sounds after a note's end. */
  TailSeconds,
  /** The longest that automation lets a note go on after its end, or 0. */
  AutomatedTailSeconds,
  /** This is 0 if an event could change a drum's sound during a hit, which a take cannot follow. */
  AllowsTakes,
  /** This is 1 if any of the track's instruments has reverb or chorus sends of its own. */
  HasOwnSends,
  Lanes,
  Routes,
  Words,
}

/** Each automation lane has two words: its target, and its `Change`. */
export const LANE_WORDS: i32 = 2;
/**
 * A lane's target is a parameter, `NONE`, or one of these two sends. Its values are added to the
 * track's send.
 */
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
/** A note with this key sounds at the instrument's `frequency`. */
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
  /** a: MIDI note. It marks where a recorded note ends among the other events of its frame. */
  NoteEnd,
  /** a: MIDI note, b: velocity, c: beats. It ends before the events of its last frame. */
  Note,
  /**
   * A note from a recording, which ends at its `NoteEnd`. Its MIDI channel, if it has one, is added
   * to this kind.
   */
  PlayedNote,
}

export function routeOf(program: i32, variation: i32, key: f64): i32 {
  const drum = program === DRUMS ? (Math.max(Math.round(key), 0) as i32) : 0;
  return variation * ROUTES_PER_VARIATION + program + drum;
}

export enum SongCommand {
  /** a: beat, which is negative for a count-in, b: a number that the `Seeked` report repeats. */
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
  /**
   * Reports each track's peak since the last such command. Peaks are only measured once this has
   * been sent.
   */
  ReportPeaks,
}

/** These kinds are all higher than those of `Report`. */
export enum SongReport {
  /** a: the seek's number. From this time on, the song moves from beat b at speed c. */
  Seeked = 64,
  /**
   * After a pause or a change of speed or score, the song has reached beat a, and moves on from
   * beat b at speed c.
   */
  Position,
  /** The song has reached the end of its loop at beat a, and moves on from beat b at speed c. */
  Looped,
  /** The song has reached its last beat, a. The tails ring on. */
  Ended,
  /**
   * The song has reached beat a, and the score with the queue id b starts at its beat c. A
   * `Position` follows.
   */
  ChangedOver,
  /**
   * A change-over is planned, with the arguments of `ChangedOver`. Beat a is infinite if it is not
   * in this pass of the loop.
   */
  ChangePlanned,
  /** a: a track that has sounded, b: its peak. */
  Peak,
}
