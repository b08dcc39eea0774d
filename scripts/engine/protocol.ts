// All that the engine and its callers agree on: commands in, reports and status out, and programs.

/** The most frames that one call renders. */
export const MAX_RENDER_FRAMES: i32 = 512;
export const MAX_VOICES: i32 = 256;
export const MAX_STAGE_SECONDS: f64 = 60.0;
export const MAX_SAMPLE_SPEED: f64 = 256.0;
/** A command is `[kind, seconds, a, b, c]`, and a report `[kind, seconds, note]`. */
export const RECORD_WORDS: i32 = 5;
/** As a time: at once. */
export const NOW: f64 = -1.0;
/** As a duration: until a note-off. */
export const UNTIL_RELEASED: f64 = -1.0;

export enum Command {
  /** a: MIDI note, b: velocity, c: duration in seconds. */
  NoteOn,
  /** A note at the frequency parameter. b: velocity, c: duration in seconds. */
  Trigger,
  /** a: MIDI note. */
  NoteOff,
  AllNotesOff,
  /** a: a note's serial number. The engine schedules this itself, for a note with a duration. */
  EndNote,
  Stop,
  /** a: parameter, b: value, c: a `Change`. */
  Set,
  /** a: parameter, b: target, c: duration in seconds. */
  Ramp,
  /** a: 1 to sound a continuous tone, 0 to end it. */
  Drone,
  /** a: seconds. Moves a silent engine's clock on without rendering. */
  SkipTo,
  /** a: duration in seconds of the note that `replay` plays. */
  Cue,

  // The rest allocate, so they never run on the audio thread.

  /** Builds voices from the staged program. */
  Load,
  /** a: frames a second. */
  SampleRate,
  /** a: most notes at once. Until it gets this, after a `Load`, the engine is monophonic. */
  Polyphony,
  /** a: pending events to make room for. */
  Reserve,
}

export enum Change {
  Jump,
  /** Smoothed if the engine is sounding. */
  Smooth,
  /** For the frequency: a sounding mono voice moves to it. */
  Retune,
}

export enum Report {
  NoteStarted,
  NoteReleased,
  Finished,
  /** From the host: the compiled engine trapped, and is silent for good. */
  Fault,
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
  FirstFree,
}

/** Indices below this are sound parameters; a graph's lines come after. */
export const SOUND_PARAMETERS: i32 = 40;
export const STATUS_WORDS: i32 = Status.Parameters + SOUND_PARAMETERS;

/** A program is this header, then its steps, each after the steps that it reads. */
export enum Header {
  Buffers,
  Lines,
  /** The steps that are the output. */
  Left,
  Right,
  Words,
}

/** A step's arguments are the indices of the steps that it reads, unless its `Op` says otherwise. */
export enum Step {
  Op,
  Buffer,
  Arguments,
}
const STEP_ARGUMENTS: i32 = 6;
export const STEP_WORDS: i32 = Step.Arguments + STEP_ARGUMENTS;

export enum Op {
  /** The argument is the number itself. */
  Constant,
  /** The argument is the parameter's index. */
  Parameter,
  /** The arguments are the parameter's index and its first value. */
  Line,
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
  Exp2,
  Tanh,
  Filter,
  Delay,
}

export enum Waveform {
  Sine,
  Triangle,
  Sawtooth,
  Square,
  WhiteNoise,
  BrownNoise,
  PinkNoise,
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
