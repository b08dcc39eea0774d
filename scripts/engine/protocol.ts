// All that the engine and its callers agree on: commands in, reports and status out, and programs.

/** The most frames that one call renders. */
export const MAX_RENDER_FRAMES: i32 = 512;
export const MAX_VOICES: i32 = 256;
export const MAX_STAGE_SECONDS: f64 = 60.0;
/** For a bake, a sample, and the tail of a note that is said to end. */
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
/** As a time: at once. */
export const NOW: f64 = -1.0;
/** As a duration: until a note-off. */
export const UNTIL_RELEASED: f64 = -1.0;

/** MIDI channels count from 1. A note that came by no channel answers to them all. */
export const ANY_CHANNEL: i32 = 0;

/** An instrument is built from these runs of bytes, in this order. A synth has one instrument. */
export enum Part {
  /** Doubles, as `Setup` lays them out. */
  Setup,
  /** Doubles, as `Header` lays them out. */
  Program,
  /** Stereo pairs of floats, a unit's table, or a SoundFont's zones or file. Each further one is a part of its own. */
  FirstRecording,
}

export enum Setup {
  /** 0. The first part of a song has 1 here: see song/protocol.ts. */
  IsSong,
  /** How many voices to make. */
  Voices,
  /** How many of them may sound at once, or 0 for a monophonic engine. */
  VoiceLimit,
  /** How many commands may wait for their time. */
  Events,
  /** The lowest speed that its delay lines have room for. Below that, it is resampled. */
  SlowestSpeed,
  /** For a patch that is played as a stream: how long its note is held. */
  HeldSeconds,
  /** For a patch that is played as a stream: the silence before its note. */
  DelaySeconds,
  /** In a song: its `Role`. */
  Role,
  /** In a song: drums that share a number above 0 cut each other. */
  ChokeGroup,
  /** In a song: its graph's entry in the song's header has this id. */
  GraphId,
  /** In a song: how long a released note may go on. */
  TailSeconds,
  /** In a song: 1 for a drum whose hits are rendered once and replayed. */
  HasTakes,
  /** The arpeggio's steps follow. */
  Arpeggio,
}

/** After the setup's steps comes the first value of each parameter, a graph's lines included. */
export const SETUP_PARAMETERS: i32 = Setup.Arpeggio + MAX_ARPEGGIO_STEPS;

/** None of these takes memory, so all may run on the audio thread. Saved sequences hold these numbers. */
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
  /** a: the time that the next frame is to have. */
  MoveTo,
  /** a: the mixer's time at the timeline's zero, or NaN for the engine to run free. */
  FollowMixer,
  /** The listener lost the sound. It skips the time that it is moved on by, and fades back in. */
  BreakOff,
  /** a: frames a second. Delay lines keep the size that they were built with. */
  SampleRate,
  /** a: most notes at once, up to the voices that there are. */
  VoiceLimit,
  /** a: the index of a step, b: its semitones. */
  ArpeggioStep,
  /** a: the parameter that `Status.Watched` is to show. */
  Watch,
  /** a: seconds. Renders for that long at most, at 48 kHz, to find `Status.Loudness` and `Peak`. */
  Measure,
  /** a: 1 to report each command as it is carried out, 0 to end that. */
  Record,
  /** a, b: the numbers of the next note and the next voice, which their noise follows from. */
  CountFrom,
  /** The next note slides to its pitch. a: from this MIDI note, b: in this many seconds. */
  Portamento,
  /** For a SoundFont's modulators. a: a MIDI controller or `CHANNEL_PRESSURE`, b: from 0 to 127. */
  Controller,
}

export const CHANNEL_PRESSURE: i32 = 128;

/** The balance and the sound controllers start in the middle. */
export function initialController(index: i32): i32 {
  return index === 8 || (index >= 70 && index <= 79) ? 64 : 0;
}

export enum Change {
  Jump,
  /** Smoothed if the engine is sounding. */
  Smooth,
  /** For the frequency: a sounding mono voice moves to it. */
  Retune,
}

export enum Report {
  /** These two have a: MIDI note, b: the note's serial number. */
  NoteStarted,
  NoteReleased,
  Finished,
  /** From the host: the compiled engine trapped, and is silent for good. */
  Fault,
  /** Plus a `Command`, with that command's arguments. */
  Ran,
}

/** The host publishes these last to first, so the counts never run ahead of their effects. */
export enum Status {
  /** Commands taken in so far. */
  Received,
  /** Commands carried out or dropped so far. */
  Retired,
  /** Commands that wait for their time. */
  Waiting,
  /** The time of the next frame to be rendered. */
  Seconds,
  Voices,
  /** 1 while any voice, or the fade of one, is left. */
  Sounding,
  /** 1 while it sounds, or a ramp runs. */
  Busy,
  Watched,
  /** The K-weighted RMS of the loudest 100 ms of either channel. In a song, see its `Measure`. */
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
  /** The rest act on the sum of the voices. This is the gain of MIDI's volume and expression. */
  Expression,
  /** MIDI's pan, which keeps the power constant. */
  MidiPan,
  /** MIDI's pan in sequences of format 1, which only turns the far side down. */
  Balance,
  TrackPan,
  FirstFree,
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
  /** The steps from this one on run once, on sums of the voices. Without `Op.Sum` there are none. */
  SharedStep,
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
  Layer,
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
  /** The first argument of these is the index of their table among the recordings: see tables.ts. */
  Curve,
  Partials,
  Resonators,
  Harmonics,
  Overtones,
  NoiseBands,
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

/** As in Godot's AudioStreamWAV. */
export enum LoopMode {
  None,
  Forward,
  PingPong,
  Backward,
}

/**
 * A wavetable is one cycle at several levels, where level n has 2ⁿ harmonics. Each level is the
 * points of a cubic B-spline, from the one before the cycle to the third after it.
 */
export const MOST_WAVETABLE_LEVELS: i32 = 10;
export const POINTS_PER_HARMONIC: i32 = 16;

export function wavetableOffset(level: i32): i32 {
  return (POINTS_PER_HARMONIC << level) - POINTS_PER_HARMONIC + 4 * level;
}
