import { MIX_BLOCK_FRAMES, mixRate, secondsSinceMix, wallSeconds } from "./mixer";

/**
 * A synth's time while nothing renders it. It moves in whole mix blocks when the mixer does, so a
 * synth that wakes is where it would have been had it played on.
 */
export class IdleClock {
  private startSeconds = 0;
  /** When the mixer had last run, as of `startSeconds`. Undefined while the clock stands still. */
  private startMix: number | undefined;

  seconds(): number {
    if (this.startMix === undefined) return this.startSeconds;
    const blockSeconds = MIX_BLOCK_FRAMES / mixRate();
    const blocks = Math.round((wallSeconds() - secondsSinceMix() - this.startMix) / blockSeconds);
    return this.startSeconds + Math.max(blocks, 0) * blockSeconds;
  }

  set(seconds: number, isRunning: boolean): void {
    this.startSeconds = seconds;
    this.startMix = isRunning ? wallSeconds() - secondsSinceMix() : undefined;
  }
}
