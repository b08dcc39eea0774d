import { clear, type Floats, from } from "../buffers";
import { Clock, FADE_SECONDS } from "../clock";
import { easeOne } from "../dsp/curves";
import { Limiter } from "../limiter";
import type { Bus } from "../voices/bus";
import { FadeOuts } from "../voices/fade-outs";

/**
 * A song's last stage: the fades of a stop, a seek and a pause, and the limiter. It has a clock of its
 * own, which runs on while the song's stands still.
 */
export class OutputStage {
  /** When a song is stopped, sought or paused, its fade-out is rendered ahead into this. */
  readonly fadeOuts: FadeOuts;
  private readonly clock: Clock;
  private readonly limiter: Limiter;
  /** The progress of the fade-in, from 0 to 1. */
  private fadeInProgress: f64 = 1;

  constructor() {
    const clock = new Clock();
    this.clock = clock;
    this.fadeOuts = new FadeOuts(clock);
    this.limiter = new Limiter(clock);
  }

  setRate(rate: f64): void {
    this.clock.rate = rate;
  }

  /** Chooses whether the sound from here on fades in, or starts at its full level. */
  setFadingIn(isFadingIn: bool): void {
    this.fadeInProgress = isFadingIn ? 0.0 : 1.0;
  }

  applyFadeIn(bus: Bus, frames: i32): void {
    for (let i = 0; i < frames && this.fadeInProgress < 1; i++) {
      const level = easeOne(this.fadeInProgress) as f32;
      bus.left[i] *= level;
      bus.right[i] *= level;
      this.fadeInProgress += 1.0 / (FADE_SECONDS * this.clock.rate);
    }
  }

  dropFadeOut(): void {
    this.fadeOuts.drop();
    this.limiter.reset();
  }

  /**
   * Writes a block of stereo pairs to `out` from frame `offset` on. If `hasSound` is false, `bus`
   * is only used as scratch space.
   */
  write(bus: Bus, hasSound: bool, out: Floats, offset: i32, frames: i32): void {
    if (hasSound || this.fadeOuts.isActive()) {
      if (hasSound) this.applyFadeIn(bus, frames);
      else bus.clearStereo(frames);
      if (this.fadeOuts.isActive()) this.fadeOuts.addTo(bus, frames);
      this.limiter.render(bus, 1, 1, from(out, 2 * offset), frames);
    } else {
      this.limiter.reset();
      clear(from(out, 2 * offset), 2 * frames);
    }
    this.clock.frame += frames;
  }
}
