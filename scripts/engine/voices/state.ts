import type { Clock } from "../clock";
import { randomAt, scramble } from "../dsp/noise";
import type { Parameters } from "../parameters";
import { Parameter } from "../protocol";
import { Signal } from "../signal";

/** The numbers that are drawn for each note. They are kept clear of the noise sources' ordinals. */
export enum Draw {
  Flatness = 1 << 16,
  Softness,
  FirstFree,
}

/** The variant of a note that draws 1 every time. It is the lowest, and mostly the longest. */
export const EXTREME_VARIANT: i32 = -1;

/** What a voice's units know of the note that it plays. */
export class VoiceState {
  readonly velocity: Signal = new Signal();
  readonly gate: Signal = new Signal();
  /** 1 for a continuous tone. */
  readonly drone: Signal = new Signal();
  /** How far the pitch still is from the note's. */
  readonly glideOctaves: Signal = new Signal();
  readonly noteHertz: Signal = new Signal();
  /** Whether the pitch is the frequency parameter's rather than the note's. */
  followsFrequency: bool = false;
  /** The next frame at which curves take a point. All of a voice's curves share these frames. */
  knot: f64 = 0;
  /** The shortest of the straight lines that an envelope's curve is made of. */
  shortestLineFrames: f64 = 1;
  /** The frame of the latest plan. No line that audio reads turns between that and the next. */
  planFrame: f64 = 0;
  /** Whether every unit is planning, as all do after a change from outside. */
  isFullPlan: bool = false;
  /** Whether its audio signals' `outputGain`s are up to date. */
  hasOutputGains: bool = false;
  /** A unit sets this when it ends, so that the units after it hear of that at once. */
  wantsFullPlan: bool = false;
  /** The frame from which the stock voice has had a right channel of its own, in `RIGHT`. */
  wideFrame: f64 = Infinity;
  /** Sets this voice's noise apart from that of the others. */
  noiseVariant: i32 = 0;
  /** Sets this note's draws apart from those of the others. */
  noteVariant: i32 = 0;
  /** A note of a SoundFont chokes the earlier ones that have the same class, unless that is 0. */
  exclusiveClass: i32 = 0;
  isChoked: bool = false;

  constructor(
    readonly clock: Clock,
    readonly parameters: Parameters,
  ) {}

  hertz(): Signal {
    return this.followsFrequency ? this.parameters.line(Parameter.Frequency) : this.noteHertz;
  }

  /** @inline */
  isWide(): bool {
    return this.wideFrame < Infinity;
  }

  /** For a full plan. The units after the caller then give their right channel the left's state. */
  widen(now: f64): void {
    if (!this.isWide()) this.wideFrame = now;
  }

  seedFor(ordinal: i32): i32 {
    return scramble(scramble(this.seed(), this.noiseVariant), ordinal);
  }

  /** From -1 to 1. */
  draw(which: i32): f64 {
    if (this.noteVariant === EXTREME_VARIANT) return 1;
    return randomAt(scramble(this.seed(), this.noteVariant), which);
  }

  private seed(): i32 {
    const seed = this.parameters.line(Parameter.NoiseSeed).target;
    return (seed >= 2147483648.0 ? seed - 4294967296.0 : seed) as i32;
  }
}
