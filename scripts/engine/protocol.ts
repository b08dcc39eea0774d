// All that the engine and its callers agree on: commands in, reports and status out, and programs.

/** The most frames that one call renders. */
export const MAX_RENDER_FRAMES: i32 = 512;
export const MAX_VOICES: i32 = 256;
/** An idle voice stays with its instrument for the next note, until the pool has this many voices over its limit. */
export const SPARE_VOICES: i32 = 16;
export const MAX_STAGE_SECONDS: f64 = 60.0;
/**
 * This limits the length of a bake, of a sample, and of the tail of a note that counts as finite.
 */
export const MAX_AUDIO_SECONDS: f64 = 600.0;
export const MAX_SAMPLE_SPEED: f64 = 256.0;
export const MAX_UNISON: i32 = 8;
export const MAX_ARPEGGIO_STEPS: i32 = 64;
/** At this many bits, the crusher is off. */
export const UNCRUSHED_BITS: f64 = 16.0;
export const LOWEST_STRING_HERTZ: f64 = 20.0;
/** An upper bound for the length of all of a reverb's delay lines together. */
export const REVERB_SECONDS: f64 = 1.0;
/** The length of the delay line on each side of a chorus. */
export const CHORUS_SECONDS: f64 = 0.03;
/** A command or a report is `[kind, seconds, a, b, c]`. */
export const RECORD_WORDS: i32 = 5;
/** A command with this time is carried out at once. */
export const NOW: f64 = -1.0;
/** A note with this duration lasts until its note-off. */
export const UNTIL_RELEASED: f64 = -1.0;

/**
 * MIDI channels count from 1. A note that has no channel responds to the messages of every channel.
 */
export const ANY_CHANNEL: i32 = 0;

/** An instrument is built from these runs of bytes, in this order. A synth has one instrument. */
export enum Part {
  /** An array of doubles, laid out as `Setup` says. */
  Setup,
  /** An array of doubles, laid out as `Header` and `Step` say. */
  Program,
  /**
   * Each recording is one part: stereo pairs of floats, a unit's table, or a SoundFont's zones or
   * file.
   */
  FirstRecording,
}

/** While an engine takes new parts, it can still read its last ones by adding this to their indices. */
export const LAST_PARTS: i32 = 1 << 24;

export enum Setup {
  /** This is 0 for a synth. A song's first part has 1 here: see song/protocol.ts. */
  IsSong,
  /** How many voices may sound at once, or 0 for a monophonic engine. */
  VoiceLimit,
  /** How many commands may wait for their time. */
  Events,
  /**
   * The lowest playback speed that the delay lines have room for. Below that, the output is
   * resampled.
   */
  SlowestSpeed,
  /** How long the note of a patch that is played as a stream is held. */
  HeldSeconds,
  /** The silence before the note of a patch that is played as a stream. */
  DelaySeconds,
  /** This is 1 if a patch that is played as a stream loops. */
  Loops,
  /** The `Role` of a song's instrument. */
  Role,
  /** A song's drums that share a number above 0 cut each other off. */
  ChokeGroup,
  /** A number that is the same for as long as the compiled graph exists. */
  GraphId,
  /** How long a released note of a song's instrument may go on. */
  TailSeconds,
  /** This is 1 for a song's drum whose hits are rendered once and replayed. */
  HasTakes,
  /** This is 1 for an effect on a bus, whose output is the graph's by the share that follows. */
  IsEffect,
  WetShare,
  /** The arpeggio's steps follow. */
  Arpeggio,
}

/**
 * From this index on, a setup holds the initial value of each parameter, and then of each line of
 * the graph.
 */
export const SETUP_PARAMETERS: i32 = Setup.Arpeggio + MAX_ARPEGGIO_STEPS;

/**
 * No command asks the host for memory, so all may run on the audio thread. Saved sequences hold these
 * numbers.
 */
export enum Command {
  /** a: MIDI note, b: velocity, c: duration in seconds. */
  NoteOn,
  /** A note at the frequency parameter. b: velocity, c: duration in seconds. */
  Trigger,
  /** a: MIDI note, b: velocity, c: channel. */
  ChannelNoteOn,
  /** a: MIDI note, b: channel. */
  NoteOff,
  /** b: channel. */
  AllNotesOff,
  /** a: channel. Fades its voices out, with no release. */
  CutChannel,
  Stop,
  /** a: parameter, b: value, c: a `Change`. */
  Set,
  /** a: parameter, b: target, c: duration in seconds. */
  Ramp,
  /** a: 1 to sound a continuous tone, 0 to end it. */
  Drone,
  /** a: the time on the timeline that the next frame is to have. */
  MoveTo,
  /** a: the mixer's time at the timeline's zero, or NaN for the engine to run free. */
  FollowMixer,
  /**
   * Tells of an underrun. The next `MoveTo` skips the sound that was lost, and the output fades
   * back in.
   */
  Underrun,
  /** a: frames a second. Delay lines keep the size that they were built with. */
  SampleRate,
  /** This keeps the numbers of the later commands. */
  Unused,
  /** a: the index of a step, b: its semitones. */
  ArpeggioStep,
  /** a: the parameter that `Status.Watched` is to show. */
  Watch,
  /** a: seconds. Renders for that long at most, at 48 kHz, to find `Status.Loudness` and `Peak`. */
  Measure,
  /** a: 1 to report each command as it is carried out, 0 to end that. */
  Record,
  /** a, b: the counts of the next note and the next voice, which seed their random numbers. */
  CountFrom,
  /** The next note slides to its pitch. a: from this MIDI note, b: in this many seconds. */
  Portamento,
  /** For a SoundFont's modulators. a: a MIDI controller or `CHANNEL_PRESSURE`, b: from 0 to 127. */
  Controller,
  /** a: 1 to let a note end while it is held, once it has died away by itself. */
  EndHeldNotes,
}

/** The further commands of an engine that is played as a stream. A value of NaN stands for the stream's own. */
export enum PlaybackCommand {
  /** b: 1 to loop, or 0 not to. */
  Loop = 128,
  /** b: the velocity of later notes. */
  Velocity,
  /** a: parameter, b: value. */
  Steer,
  /** Releases the note, and ends the loop. */
  Release,
  /** Ends the sound with a short fade. */
  FadeOut,
}

export const CHANNEL_PRESSURE: i32 = 128;

/**
 * Returns a controller's default value: 64 for the balance and the sound controllers, and otherwise
 * 0.
 */
export function initialController(index: i32): i32 {
  return index === 8 || (index >= 70 && index <= 79) ? 64 : 0;
}

export enum Change {
  Jump,
  /** The value is smoothed if a note is sounding. */
  Smooth,
  /** This is for the frequency: a sounding monophonic voice glides to the new value. */
  Retune,
}

export const NOT_FINITE_WARNING: string =
  "Timbrel: A graph's code gave NaN or infinity, so its voice is silent.";

export enum Report {
  /** These two have a: MIDI note, b: the note's serial number. */
  NoteStarted,
  NoteReleased,
  Finished,
  /** The host sends this when the compiled engine has trapped, after which it stays silent. */
  Fault,
  /** A `code` signal has given NaN or infinity. The host warns of it, and does not pass it on. */
  NotFinite,
  /**
   * While recording, each command is reported with the kind `Ran` plus its `Command`, and its own
   * arguments.
   */
  Ran,
}

/**
 * The host publishes these words from last to first, so a reader that sees a count of commands also
 * sees their effects.
 */
export enum Status {
  /** The number of commands that have been received. */
  Received,
  /** The number of commands that have been carried out or dropped. */
  Retired,
  /** The number of commands that are waiting for their time. */
  Waiting,
  /** The time of the next frame to be rendered. */
  Seconds,
  Voices,
  /** This is 1 while any voice or fade-out is sounding. */
  Sounding,
  /** This is 1 while the engine is sounding or a ramp is running. */
  Busy,
  Watched,
  /**
   * The K-weighted RMS of the loudest 100 ms of either channel. For a song, see
   * `SongCommand.Measure`.
   */
  Loudness,
  Peak,
  /** The value of each sound parameter follows. */
  Parameters,
}

/** The parameters that the engine reads itself. Programs read any by index. */
export enum Parameter {
  Frequency,
  Amplitude,
  Pan,
  Detune,
  Glide,
  NoiseSeed,
  BendSemitones,
  /** How many steps the arpeggio has. */
  ArpeggioLength,
  ArpeggioRate,
  ArpeggioLoops,
  Legato,
  Variation,
  VibratoSemitones,
  /**
   * This parameter and those after it act on the sum of the voices. This one is the gain of MIDI's
   * volume and expression.
   */
  Expression,
  /** MIDI's pan, which keeps the power constant. */
  MidiPan,
  /** MIDI's pan in sequences of format 1, which only turns the far side down. */
  Balance,
  TrackPan,
  FirstFree,
}

/** Whether a parameter acts on the sum of an instrument's voices. */
export function isLevelParameter(index: i32): bool {
  if (index === Parameter.Amplitude || index === Parameter.Pan) return true;
  return index >= Parameter.Expression && index <= Parameter.TrackPan;
}

/** Indices below this are sound parameters; a graph's lines come after. */
export const SOUND_PARAMETERS: i32 = 57;
export const STATUS_WORDS: i32 = Status.Parameters + SOUND_PARAMETERS;

/** A program is this header, then its steps, each after the steps that it reads. */
export enum Header {
  Buffers,
  Lines,
  /** The steps that are the output. */
  Left,
  Right,
  /**
   * The steps from this one on run once, on the sums of the voices. A program without `Op.Sum` has
   * no such steps.
   */
  SharedStep,
  /** Upper bounds for the memory of an instrument and of one voice, without their delay lines. */
  InstrumentBytes,
  VoiceBytes,
  /** The total length of the delay lines of the shared stage, and of one voice. */
  SharedDelaySeconds,
  DelaySeconds,
  Words,
}

/** A step's arguments are the indices of the steps that it reads, unless its `Op` says otherwise. */
export enum Step {
  Op,
  Buffer,
  Arguments,
}
export const STEP_ARGUMENTS: i32 = 10;
export const STEP_WORDS: i32 = Step.Arguments + STEP_ARGUMENTS;

/** ops.ts has what is true of each of these. */
export enum Op {
  /** The argument is the number itself. */
  Constant,
  /** The argument is the parameter's index. */
  Parameter,
  Pitch,
  Velocity,
  Gate,
  Drone,
  Phasor,
  Oscillator,
  Lfo,
  Sampler,
  Envelope,
  Cos,
  Add,
  Multiply,
  Modulate,
  Transpose,
  Tanh,
  Filter,
  Delay,
  Random,
  Unison,
  Blend,
  Octaves,
  Drive,
  Quantize,
  Hold,
  Wavetable,
  String,
  Subtract,
  Divide,
  Clamp,
  Abs,
  Mix,
  TransposeAny,
  SoundFont,
  RightChannel,
  Sfxr,
  Time,
  Drift,
  Impulses,
  Equalizer,
  Reverb,
  /** The argument is a step of the voices. */
  Sum,
  Curve,
  Partials,
  Resonators,
  Harmonics,
  Overtones,
  NoiseBands,
  Code,
  /** The argument is the channel. */
  Input,
}

export enum Waveform {
  Sine,
  Triangle,
  Sawtooth,
  Square,
  WhiteNoise,
  BrownNoise,
  PinkNoise,
  ChipNoise,
}

export enum Curve {
  Linear,
  Exponential,
}

export enum FilterMode {
  Off,
  Lowpass,
  Highpass,
  Bandpass,
}

export enum FilterSlope {
  TwelveDecibels,
  TwentyFourDecibels,
}

/** These have the values of AudioStreamWAV's loop modes. */
export enum LoopMode {
  None,
  Forward,
  PingPong,
  Backward,
}

/**
 * A wavetable holds one cycle at several mip levels, where level n has 2ⁿ harmonics. Each level is
 * the control points of a cubic B-spline, from the one before the cycle to the third after it.
 */
export const MOST_WAVETABLE_LEVELS: i32 = 10;
export const POINTS_PER_HARMONIC: i32 = 16;

export function wavetableOffset(level: i32): i32 {
  return (POINTS_PER_HARMONIC << level) - POINTS_PER_HARMONIC + 4 * level;
}
