import { type Doubles, doubles, type Floats, padded } from "./buffers";
import { type Clock, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from "./clock";
import { clamp, lesser } from "./dsp/math";
import { MAX_RENDER_FRAMES, STATUS_WORDS } from "./protocol";

export const OUT: Floats = padded(2 * MAX_RENDER_FRAMES);
export const STATUS: Doubles = doubles(STATUS_WORDS);

/** What an engine plays: a synth or a song. */
export abstract class Renderer {
  /** Whether the listener lost the sound, so that it goes on from silence. */
  isBrokenOff: bool = false;
  /** The sample rate at a speed of 1. */
  protected ownRate: f64 = 0;
  /** Commands taken in so far. */
  protected received: f64 = 0;

  constructor(readonly clock: Clock) {}

  /** Reads the host's parts. The engine asks the host for no memory after this. */
  abstract build(sampleRate: f64): void;
  /** The voices that a successor would copy lie below this address. */
  abstract liveEnd(): usize;
  /** Prepares to be replaced by an engine with `voiceLimit` voices. */
  abstract giveWay(voiceLimit: i32, keepsVoices: bool): void;
  /** Goes on from where an engine that gave way stands. */
  abstract takeOver(keepsVoices: bool): void;
  abstract submit(kind: i32, seconds: f64, a: f64, b: f64, c: f64): void;
  abstract status(): Doubles;
  /** Returns up to `MAX_RENDER_FRAMES` stereo pairs, which last until the next call. */
  abstract render(frames: i32): Floats;
  protected abstract hasDelay(): bool;
  abstract isAudible(): bool;
  /** Changes the clock's rate, and keeps all that is under way as long in seconds. */
  protected abstract stretchTo(rate: f64): void;

  /** Moves along the timeline without rendering. */
  shift(frames: f64): void {
    this.clock.slipFrames += frames;
  }

  /**
   * Renders fewer frames for each second, so that playing them at the same rate is `speed` times
   * as fast. It gets as near as it can: echoes that are under way cannot change their rate.
   */
  setSpeed(speed: f64): void {
    if (speed === this.clock.speed || (this.hasDelay() && this.isAudible())) return;
    const highest = lesser(this.hasDelay() ? this.clock.highestRate : Infinity, MAX_SAMPLE_RATE);
    this.setRate(clamp(this.ownRate / speed, MIN_SAMPLE_RATE, highest));
  }

  protected startClock(sampleRate: f64, slowestSpeed: f64): void {
    this.ownRate = clamp(sampleRate, MIN_SAMPLE_RATE, MAX_SAMPLE_RATE);
    this.clock.setRate(this.ownRate);
    this.clock.highestRate = this.ownRate / slowestSpeed;
  }

  protected setRate(rate: f64): void {
    this.clock.speed = this.ownRate / rate;
    if (rate !== this.clock.rate) this.stretchTo(rate);
  }
}
