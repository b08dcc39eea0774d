/** A click-free change of level takes this long. */
export const FADE_SECONDS: f64 = 0.005;
/** A parameter that is set while a note sounds takes this long to reach its new value. */
export const SMOOTHING_SECONDS: f64 = 0.01;
/**
 * A steered value takes this long to arrive. That outlasts the gap between two writes at 60 frames a
 * second, which the mixer's blocks stretch to 21 ms, so a moving value never stands still in between.
 */
export const STEERING_SECONDS: f64 = 0.025;
export const MIN_SAMPLE_RATE: f64 = 8000.0;
export const MAX_SAMPLE_RATE: f64 = 192000.0;

/**
 * This is added before rounding, so that a time halfway between two frames always goes to the later
 * one.
 */
export const TIE_BREAK_FRAMES: f64 = 1e-4;

/**
 * Counts rendered frames, and relates them to the synth's timeline. The timeline runs on while
 * nothing is rendered, and across changes of the sample rate.
 */
export class Clock {
  /** The next frame to be rendered. An f64 counts whole frames exactly for a thousand years. */
  frame: f64 = 0;
  /** The number of frames that are rendered for each second of the timeline. */
  rate: f64 = 48000;
  /**
   * The factor by which the sound is sped up. `rate` is the synth's sample rate divided by this.
   */
  speed: f64 = 1;
  /** Delay lines are sized for this sample rate. */
  highestRate: f64 = 48000;
  /** How far the timeline is ahead of the rendered frames. */
  slipFrames: f64 = 0;
  /**
   * The time on Godot's mixer at which the timeline was zero, or NaN unless the engine follows the
   * mixer.
   */
  mixerOrigin: f64 = NaN;
  private originFrame: f64 = 0;
  private originSeconds: f64 = 0;

  framesIn(seconds: f64): f64 {
    return Math.round(seconds * this.rate);
  }

  timelineFrame(): f64 {
    return this.frame + this.slipFrames;
  }

  timelineFrameAt(seconds: f64): f64 {
    const frames = (seconds - this.originSeconds) * this.rate;
    return this.originFrame + Math.round(frames + TIE_BREAK_FRAMES);
  }

  /** The time of a rendered frame. */
  secondsAt(frame: f64): f64 {
    return this.originSeconds + (frame + this.slipFrames - this.originFrame) / this.rate;
  }

  seconds(): f64 {
    return this.secondsAt(this.frame);
  }

  setRate(rate: f64): void {
    this.originSeconds = this.seconds();
    this.originFrame = this.timelineFrame();
    this.rate = rate;
  }
}
