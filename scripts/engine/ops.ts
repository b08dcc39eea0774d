// What is true of each op, for the engine and for the code that reserves its memory.

import { Op } from "./protocol";

export enum Trait {
  /** Its first argument is the index of a table among the recordings: see tables.ts. */
  ReadsTable = 1,
  /** It reads samples from the host's parts for as long as it plays. */
  ReadsSamples = 2,
  /** It has delay lines, which cannot change their rate while they sound. */
  HasDelay = 4,
  IsAdditive = 8,
  /** It stays silent unless the start of its note is rendered. */
  IsPlucked = 16,
  /** Its unit has several times the usual state. */
  IsLarge = 32,
  FollowsGate = 64,
}

export function traitsOf(op: Op): i32 {
  switch (op) {
    case Op.Oscillator:
    case Op.Unison:
    case Op.Filter:
    case Op.Equalizer:
      return Trait.IsLarge;
    case Op.Gate:
      return Trait.FollowsGate;
    case Op.Sampler:
      return Trait.ReadsSamples;
    case Op.SoundFont:
      return Trait.ReadsSamples | Trait.IsLarge;
    case Op.Delay:
    case Op.Reverb:
      return Trait.HasDelay;
    case Op.String:
      return Trait.HasDelay | Trait.IsPlucked;
    case Op.Code:
      return Trait.ReadsTable | Trait.HasDelay;
    case Op.Wavetable:
    case Op.Curve:
      return Trait.ReadsTable;
    case Op.Resonators:
      return Trait.ReadsTable | Trait.IsPlucked;
    case Op.Partials:
    case Op.Harmonics:
    case Op.Overtones:
    case Op.NoiseBands:
      return Trait.ReadsTable | Trait.IsAdditive;
    default:
      return 0;
  }
}
