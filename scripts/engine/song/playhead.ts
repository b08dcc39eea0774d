import type { Clock } from "../clock";
import { TIE_BREAK_FRAMES } from "../clock";
import type { Score } from "./score";

/**
 * Converts between a score's beats and the clock's frames. Each beat is rounded separately, so
 * timing errors do not add up.
 */
export class Playhead {
  score: Score | null = null;
  /** The factor by which the tempo is multiplied. */
  speed: f64 = 1;
  private originFrame: f64 = 0;
  /** The score's time on `originFrame`. */
  private originSeconds: f64 = 0;

  constructor(private readonly clock: Clock) {}

  /** The score's time on the clock's frame. */
  seconds(): f64 {
    return (
      this.originSeconds + ((this.clock.frame - this.originFrame) * this.speed) / this.clock.rate
    );
  }

  moveTo(seconds: f64): void {
    this.originFrame = this.clock.frame;
    this.originSeconds = seconds;
  }

  moveBy(seconds: f64): void {
    this.originSeconds += seconds;
  }

  frameOf(beat: f64): f64 {
    const seconds = (this.score as Score).secondsAt(beat) - this.originSeconds;
    return (
      this.originFrame + Math.round((seconds / this.speed) * this.clock.rate + TIE_BREAK_FRAMES)
    );
  }

  /** Returns the time from the clock's frame to the frame of a beat. */
  secondsUntil(beat: f64): f64 {
    return Math.max(this.frameOf(beat) - this.clock.frame, 0) / this.clock.rate;
  }
}
