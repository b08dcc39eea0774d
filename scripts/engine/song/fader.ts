import { Signal } from "../signal";

/**
 * A sequencer's gain for one track. Jumps are smoothed separately from fades, so a fade that
 * directly follows a jump starts from the jump's target.
 */
export class Fader {
  private readonly fade: Signal = new Signal();
  /** The remainder of the last jump, which ramps to zero. */
  private readonly smoothing: Signal = new Signal();

  constructor() {
    this.fade.hold(1);
  }

  /** A fade that is shorter than `smoothingFrames` is a jump. */
  moveTo(level: f64, now: f64, frames: f64, smoothingFrames: f64): void {
    if (frames > smoothingFrames) {
      this.fade.rampTo(level, now, frames);
    } else {
      this.smoothing.draw(now, this.at(now) - level, now + smoothingFrames, 0);
      this.fade.hold(level);
    }
  }

  /** @inline */
  at(frame: f64): f64 {
    return this.fade.at(frame) + this.smoothing.at(frame);
  }

  isSteady(frame: f64): bool {
    return this.fade.isSteady(frame) && this.smoothing.isSteady(frame);
  }

  stretch(now: f64, ratio: f64): void {
    this.fade.stretch(now, ratio);
    this.smoothing.stretch(now, ratio);
  }
}
