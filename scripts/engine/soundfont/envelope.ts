import type { Doubles } from "../buffers";
import { clamp, exp2, greater } from "../dsp/math";
import { convex } from "./modulators";
import { EnvelopeWord } from "./protocol";

/** A volume envelope's decay and release times are for a fall of this much. */
const FULL_FALL_NEPERS: f64 = (96.0 / 20.0) * Math.LN10;
const SHORTEST_TIMECENTS: f64 = -12000.0;
/** A shorter release would click. */
const SHORTEST_RELEASE_TIMECENTS: f64 = -7200.0;
const LONGEST_WAIT_TIMECENTS: f64 = 5000.0;
const LONGEST_SLOPE_TIMECENTS: f64 = 8000.0;
const MIDDLE_KEY: f64 = 60.0;

/** Converts the timecents of a delay or a hold to seconds. The lowest value means none at all. */
export function waitSeconds(timecents: f64): f64 {
  return timecents <= SHORTEST_TIMECENTS
    ? 0.0
    : exp2(clamp(timecents, SHORTEST_TIMECENTS, LONGEST_WAIT_TIMECENTS) / 1200.0);
}

function slopeSeconds(timecents: f64, shortest: f64): f64 {
  return exp2(clamp(timecents, shortest, LONGEST_SLOPE_TIMECENTS) / 1200.0);
}

/**
 * A SoundFont's six-stage envelope, as a function of the time since its note began. After the
 * attack, its position falls linearly from 1 to 0. For the volume envelope, that position is in
 * decibels.
 */
export class SoundFontEnvelope {
  delaySeconds: f64 = 0;
  private attackSeconds: f64 = 0;
  private holdEnd: f64 = 0;
  private decaySeconds: f64 = 0;
  private sustain: f64 = 0;
  private releaseSeconds: f64 = 0;
  private releaseStart: f64 = Infinity;
  private releasePosition: f64 = 0;

  constructor(private readonly isVolume: bool) {}

  /** Starts the envelope, whose `EnvelopeWord`s lie in `values` from the index `first` on. */
  start(values: Doubles, first: i32, key: f64): void {
    const keysDown = MIDDLE_KEY - key;
    this.delaySeconds = waitSeconds(values[first + EnvelopeWord.Delay]);
    this.attackSeconds = slopeSeconds(values[first + EnvelopeWord.Attack], SHORTEST_TIMECENTS);
    const hold =
      values[first + EnvelopeWord.Hold] + keysDown * values[first + EnvelopeWord.KeyToHold];
    this.holdEnd = this.delaySeconds + this.attackSeconds + waitSeconds(hold);
    const decay =
      values[first + EnvelopeWord.Decay] + keysDown * values[first + EnvelopeWord.KeyToDecay];
    this.decaySeconds = slopeSeconds(decay, SHORTEST_TIMECENTS);
    this.sustain = clamp(
      1.0 - values[first + EnvelopeWord.Sustain] / (this.isVolume ? 960.0 : 1000.0),
      0,
      1,
    );
    this.releaseSeconds = slopeSeconds(
      values[first + EnvelopeWord.Release],
      SHORTEST_RELEASE_TIMECENTS,
    );
    this.releaseStart = Infinity;
  }

  /** Starts the release. A second call can make the release shorter. */
  release(seconds: f64, longestSeconds: f64): void {
    const level = this.levelAt(seconds);
    this.releasePosition = this.isVolume ? 1.0 + Math.log(level) / FULL_FALL_NEPERS : level;
    this.releaseStart = seconds;
    if (longestSeconds < this.releaseSeconds) this.releaseSeconds = longestSeconds;
  }

  isReleased(): bool {
    return this.releaseStart < Infinity;
  }

  /** Whether the envelope can only fall from this time on. */
  isFalling(seconds: f64): bool {
    return this.isReleased() || seconds > this.holdEnd;
  }

  /** Returns the level from 0 to 1. For the volume envelope, that is a linear gain. */
  levelAt(seconds: f64): f64 {
    let position = 1.0;
    if (this.isReleased()) {
      position = this.releasePosition - (seconds - this.releaseStart) / this.releaseSeconds;
    } else if (seconds > this.holdEnd) {
      position = greater(1.0 - (seconds - this.holdEnd) / this.decaySeconds, this.sustain);
    } else {
      const progress = clamp((seconds - this.delaySeconds) / this.attackSeconds, 0, 1);
      return this.isVolume ? progress : convex(progress);
    }
    if (position <= 0) return 0;
    return this.isVolume ? Math.exp((position - 1.0) * FULL_FALL_NEPERS) : position;
  }
}
