// One preset of a SoundFont as the engine takes it: a table of doubles. The samples stay in the file.

/** The generators of SoundFont 2.04, section 8.1.2. Times are in timecents, and pitches in cents. */
export enum Generator {
  StartOffset = 0,
  EndOffset = 1,
  LoopStartOffset = 2,
  LoopEndOffset = 3,
  StartCoarseOffset = 4,
  ModLfoToPitch = 5,
  VibratoLfoToPitch = 6,
  ModEnvelopeToPitch = 7,
  Cutoff = 8,
  Resonance = 9,
  ModLfoToCutoff = 10,
  ModEnvelopeToCutoff = 11,
  EndCoarseOffset = 12,
  ModLfoToVolume = 13,
  ChorusSend = 15,
  ReverbSend = 16,
  Pan = 17,
  ModLfoDelay = 21,
  ModLfoRate = 22,
  VibratoLfoDelay = 23,
  VibratoLfoRate = 24,
  /** Each envelope has its `EnvelopeWord`s from here on. */
  ModEnvelope = 25,
  VolumeEnvelope = 33,
  Instrument = 41,
  KeyRange = 43,
  VelocityRange = 44,
  LoopStartCoarseOffset = 45,
  Key = 46,
  Velocity = 47,
  Attenuation = 48,
  LoopEndCoarseOffset = 50,
  CoarseTune = 51,
  FineTune = 52,
  Sample = 53,
  LoopMode = 54,
  ScaleTuning = 56,
  ExclusiveClass = 57,
  RootKey = 58,
  Count = 59,
}

export enum EnvelopeWord {
  Delay,
  Attack,
  Hold,
  Decay,
  Sustain,
  Release,
  KeyToHold,
  KeyToDecay,
}

/**
 * After these words comes an index: for each key, and one more, the word at which that key's
 * `KeyEntry`s start.
 */
export enum TableHeader {
  /**
   * The offsets in the file of the 16-bit samples, and of the extra 8 bits of 24-bit samples or
   * else -1.
   */
  SamplesByte,
  LowBytesByte,
  Keys,
}

export enum KeyEntry {
  LowestVelocity,
  HighestVelocity,
  /** The word at which its zone starts. */
  Zone,
  Words,
}

/** A zone is its generators, with the preset's added to the instrument's, then these, and then its modulators. */
export enum Zone {
  /** These four are frame numbers. `End` and `LoopEnd` are exclusive. */
  Start = 59,
  End,
  LoopStart,
  LoopEnd,
  SampleRate,
  Modulators,
  Words,
}

export enum Modulator {
  Source,
  Destination,
  Amount,
  AmountSource,
  Transform,
  Words,
}

/** A modulator's source is one of these, or a controller with `IS_CONTROLLER`. Its higher bits shape it. */
export enum Source {
  None = 0,
  Velocity = 2,
  Key = 3,
  KeyPressure = 10,
  ChannelPressure = 13,
  PitchWheel = 14,
  BendRange = 16,
}
export const IS_CONTROLLER: i32 = 0x80;

/** A note plays no more zones than this. */
export const MAX_LAYERS: i32 = 16;
