/** A click-free change of level takes this long. */
export const FADE_SECONDS: f64 = 0.005;
/** A parameter that is set while sounding takes this long to get there. */
export const SMOOTHING_SECONDS: f64 = 0.01;
export const MAX_SAMPLE_RATE: f64 = 192000.0;

/** Counts frames, and relates them to seconds across changes of the sample rate. */
export class Clock {
  /** The next frame to be rendered. An f64 counts whole frames exactly for a thousand years. */
  frame: f64 = 0;
  rate: f64 = 48000;
  private originFrame: f64 = 0;
  private originSeconds: f64 = 0;

  framesIn(seconds: f64): f64 {
    return Math.round(seconds * this.rate);
  }

  frameAt(seconds: f64): f64 {
    return this.originFrame + this.framesIn(seconds - this.originSeconds);
  }

  secondsAt(frame: f64): f64 {
    return this.originSeconds + (frame - this.originFrame) / this.rate;
  }

  setRate(rate: f64): void {
    this.originSeconds = this.secondsAt(this.frame);
    this.originFrame = this.frame;
    this.rate = rate;
  }
}
