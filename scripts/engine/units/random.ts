import { SMOOTHING_SECONDS } from "../clock";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** A number from -1 to 1 for each note. In a voice that is already sounding, it slides there. */
export class Random extends Unit {
  private firstFrame: f64 = 0;

  constructor(
    voice: VoiceState,
    private readonly ordinal: i32,
  ) {
    super(voice);
  }

  override reset(now: f64): void {
    this.firstFrame = now;
  }

  override plan(now: f64): f64 {
    const value = this.voice.draw(this.ordinal);
    if (now === this.firstFrame) this.out.hold(value);
    else if (value !== this.out.target)
      this.out.rampTo(value, now, this.voice.clock.framesIn(SMOOTHING_SECONDS));
    return this.out.cornerAfter(now);
  }
}
