import { host } from "../../binding";
import { MIX_BLOCK_FRAMES, mixRate } from "./mixer";
import { frameMoment, type Moment, peekMoment } from "./mixer-clock";

/** A synth's timeline: the mixer's clock, less the time for which the synth has stood still. */
export class SynthClock {
  isRunning = false;
  /** The mixer's time at this clock's zero. */
  originSeconds = 0;
  /** The mixer's time when it was halted, unless it has been set since. */
  private haltedAt: number | undefined;
  /** The latest answer of `nextSeconds`, which never goes back. */
  toldSeconds = 0;
  private lastMoment: Moment | undefined;

  /** The first time that can still be played. */
  nextSeconds(): number {
    if (this.isRunning) {
      this.lastMoment = frameMoment(this.lastMoment);
      const seconds = this.lastMoment.horizonSeconds - this.originSeconds;
      this.toldSeconds = Math.max(this.toldSeconds, seconds);
    }
    return this.toldSeconds;
  }

  /** The time of the next frame to be mixed. */
  mixedSeconds(): number {
    const mixerSeconds = this.isRunning ? host.mixerSeconds() : this.haltedAt;
    return mixerSeconds === undefined ? this.toldSeconds : mixerSeconds - this.originSeconds;
  }

  /** Clocks that halt and run in the same frames stay exactly in step. */
  setRunning(isRunning: boolean): void {
    if (isRunning === this.isRunning) return;
    if (!isRunning) {
      this.nextSeconds();
      this.haltedAt = this.lastMoment?.mixedSeconds;
    } else if (this.haltedAt === undefined) {
      this.originSeconds = peekMoment().horizonSeconds - this.toldSeconds;
    } else {
      // Godot mixes one more block of a player that it pauses.
      const lostSeconds = frameMoment().mixedSeconds - this.haltedAt - MIX_BLOCK_FRAMES / mixRate();
      this.originSeconds += Math.max(lostSeconds, 0);
    }
    this.isRunning = isRunning;
  }

  /** For a halted clock, after `render()` has moved the synth on. */
  set(seconds: number): void {
    this.toldSeconds = seconds;
    this.haltedAt = undefined;
  }

  /** For a running clock, whose player has a speed of its own. */
  follow(mixedSeconds: number): void {
    this.originSeconds = host.mixerSeconds() - mixedSeconds;
  }
}
