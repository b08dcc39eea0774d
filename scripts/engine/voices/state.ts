import type { Clock } from "../clock";
import { randomAt, scramble } from "../dsp/noise";
import type { Parameters } from "../parameters";
import { Parameter } from "../protocol";
import { Signal } from "../signal";

/**
 * The random numbers that are drawn for each note. Their indices do not overlap the noise sources'
 * ordinals.
 */
export enum Draw {
  Flatness = 1 << 16,
  Softness,
  FirstFree,
}

/**
 * A note with this variant draws 1 for every random number. That makes it the lowest, and usually
 * the longest.
 */
export const EXTREME_VARIANT: i32 = -1;

/** What a voice's units know of the note that it plays. */
export class VoiceState {
  readonly velocity: Signal = new Signal();
  readonly gate: Signal = new Signal();
  /** This is 1 while the voice plays a continuous tone. */
  readonly drone: Signal = new Signal();
  /** The distance that a glide has yet to cover, in octaves. */
  readonly glideOctaves: Signal = new Signal();
  readonly noteHertz: Signal = new Signal();
  /** Whether the pitch is the frequency parameter's rather than the note's. */
  followsFrequency: bool = false;
  /** Whether the voice ends once it has died away, even if its note is still held. */
  endsWhileHeld: bool = false;
  /** The frame of the next control tick, at which all of the voice's curves are computed again. */
  nextTick: f64 = 0;
  /** The shortest of the straight lines that an envelope's curve is made of. */
  shortestLineFrames: f64 = 1;
  /**
   * The frame of the latest plan. No line that audio reads has a breakpoint before the next plan.
   */
  planFrame: f64 = 0;
  /** Whether every unit is being planned, as happens after a change from outside the voice. */
  isFullPlan: bool = false;
  /** Whether its audio signals' `outputGain`s are up to date. */
  hasOutputGains: bool = false;
  /** A unit sets this when it ends, so that the units after it are planned again at once. */
  wantsFullPlan: bool = false;
  /** The frame from which the stock voice has been stereo, with its right channel in `RIGHT`. */
  wideFrame: f64 = Infinity;
  /** This seeds the voice's noise sources. */
  noiseVariant: i32 = 0;
  /** This seeds the note's random draws. */
  noteVariant: i32 = 0;
  /** A note of a SoundFont chokes the earlier ones that have the same class, unless that is 0. */
  exclusiveClass: i32 = 0;
  isChoked: bool = false;
  /** Whether a `code` signal has given NaN or infinity, which silences the rest of the note. */
  hasFailed: bool = false;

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

  /**
   * Makes the voice stereo. Call it during a full plan, so that later units copy their left
   * channel's state to the right.
   */
  widen(now: f64): void {
    if (!this.isWide()) this.wideFrame = now;
  }

  seedFor(ordinal: i32): i32 {
    return scramble(scramble(this.seed(), this.noiseVariant), ordinal);
  }

  /** Returns one of the note's random numbers, from -1 to 1. */
  draw(which: i32): f64 {
    if (this.noteVariant === EXTREME_VARIANT) return 1;
    return randomAt(scramble(this.seed(), this.noteVariant), which);
  }

  private seed(): i32 {
    const seed = this.parameters.line(Parameter.NoiseSeed).target;
    return (seed >= 2147483648.0 ? seed - 4294967296.0 : seed) as i32;
  }
}
