// The numbers of MIDI 1.0 and General MIDI 2.

export const CHANNELS = 16;
export const DRUM_CHANNEL = 9;
export const KEYS = 128;
/** The middle of a value of 14 bits. */
export const BEND_CENTRE = 8192;
export const USUAL_BEND_SEMITONES = 2;
/** At this volume, a channel is at its patch's own level. */
export const USUAL_VOLUME = 100;
export const USUAL_REVERB = 40;
/** The vibrato depth of aftertouch, and that of the modulation wheel until its range is set. */
export const USUAL_VIBRATO_SEMITONES = 0.5;

/** The high half of a status byte. */
export enum Message {
  NoteOff = 8,
  NoteOn = 9,
  ControlChange = 11,
  ProgramChange = 12,
  ChannelPressure = 13,
  PitchBend = 14,
}

export enum Control {
  Bank = 0,
  Modulation = 1,
  PortamentoTime = 5,
  DataEntry = 6,
  Volume = 7,
  Pan = 10,
  Expression = 11,
  BankLow = 32,
  PortamentoTimeLow = 37,
  DataEntryLow = 38,
  SustainPedal = 64,
  Portamento = 65,
  SostenutoPedal = 66,
  SoftPedal = 67,
  Legato = 68,
  PortamentoSource = 84,
  Reverb = 91,
  Chorus = 93,
  UnregisteredLow = 98,
  Unregistered = 99,
  RegisteredLow = 100,
  Registered = 101,
  AllSoundOff = 120,
  ResetControllers = 121,
  /** Each controller from here on also lifts every key. */
  AllNotesOff = 123,
  MonoMode = 126,
  PolyMode = 127,
}

export enum Registered {
  BendRange = 0,
  FineTuning = 1,
  CoarseTuning = 2,
  VibratoRange = 5,
  None = 16383,
}
