import { host } from "../../binding";
import { MIX_BLOCK_FRAMES, mixRate } from "./mixer";
import { type ClockReading, frameReading, peekReading } from "./mixer-clock";

/** A synth's timeline: the mixer's clock, less the time for which the synth has stood still. */
export class SynthClock {
  isRunning = false;
  /** The mixer's time at this clock's zero. */
  originSeconds = 0;
  /** The mixer's time when this clock was halted, or undefined if the clock has been set since. */
  private haltedAt: number | undefined;
  /** The latest answer of `nextSeconds`, which never goes back. */
  reportedSeconds = 0;
  private lastReading: ClockReading | undefined;

  /** Returns the earliest time at which a note can still be played. */
  nextSeconds(): number {
    if (this.isRunning) {
      this.lastReading = frameReading(this.lastReading);
      const seconds = this.lastReading.horizonSeconds - this.originSeconds;
      this.reportedSeconds = Math.max(this.reportedSeconds, seconds);
    }
    return this.reportedSeconds;
  }

  /** The time of the next frame to be mixed. */
  mixedSeconds(): number {
    const mixerSeconds = this.isRunning ? host.mixerSeconds() : this.haltedAt;
    return mixerSeconds === undefined ? this.reportedSeconds : mixerSeconds - this.originSeconds;
  }

  /** Starts or halts the clock. Clocks that do so in the same game frames stay exactly in step. */
  setRunning(isRunning: boolean): void {
    if (isRunning === this.isRunning) return;
    if (!isRunning) {
      this.nextSeconds();
      this.haltedAt = this.lastReading?.mixedSeconds;
    } else if (this.haltedAt === undefined) {
      this.originSeconds = peekReading().horizonSeconds - this.reportedSeconds;
    } else {
      // Godot mixes one more block of a player that it pauses.
      const lostSeconds =
        frameReading().mixedSeconds - this.haltedAt - MIX_BLOCK_FRAMES / mixRate();
      this.originSeconds += Math.max(lostSeconds, 0);
    }
    this.isRunning = isRunning;
  }

  /** Sets the time of a halted clock, after `render()` has advanced the synth. */
  set(seconds: number): void {
    this.reportedSeconds = seconds;
    this.haltedAt = undefined;
  }

  /**
   * Sets the time of a running clock whose player has a `pitch_scale`, and so does not keep the
   * mixer's pace.
   */
  follow(mixedSeconds: number): void {
    this.originSeconds = host.mixerSeconds() - mixedSeconds;
  }
}
