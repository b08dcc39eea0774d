import { Signal } from "../signal";
import { NONE } from "./protocol";

/**
 * The value that a track's events have given one parameter. A ramp starts from each instrument's
 * own value, and a drum kit has many instruments, so the value is kept as an offset plus a share of
 * the instrument's own.
 */
export class AutomationLane {
  parameter: i32 = NONE;
  /** The `Change` that suits the parameter. */
  change: i32 = 0;
  private readonly offset: Signal = new Signal();
  private readonly share: Signal = new Signal();

  reset(): void {
    this.offset.hold(0);
    this.share.hold(1);
  }

  set(value: f64): void {
    this.offset.hold(value);
    this.share.hold(0);
  }

  ramp(target: f64, startFrame: f64, frames: f64): void {
    this.offset.rampTo(target, startFrame, frames);
    this.share.rampTo(0, startFrame, frames);
  }

  halt(frame: f64): void {
    this.offset.hold(this.offset.at(frame));
    this.share.hold(this.share.at(frame));
  }

  stretch(now: f64, ratio: f64): void {
    if (this.rampFramesLeft(now) > 0)
      this.ramp(this.offset.target, now, Math.round(this.rampFramesLeft(now) * ratio));
  }

  rampFramesLeft(now: f64): f64 {
    const end = this.offset.breakpointAfter(now);
    return end < Infinity ? end - now : 0.0;
  }

  /** Returns the value for an instrument whose patch has the value `initial`. */
  valueAt(frame: f64, initial: f64): f64 {
    return this.offset.at(frame) + this.share.at(frame) * initial;
  }

  target(initial: f64): f64 {
    return this.valueAt(Infinity, initial);
  }
}
