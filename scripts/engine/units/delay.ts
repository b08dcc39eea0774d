import { type Doubles, type Floats, floats } from "../buffers";
import { clamp, flush, lesser, mix } from "../dsp/math";
import { SCRATCH_A, SCRATCH_B, SCRATCH_C, type Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { firstCorner, Unit } from "./unit";

const MOST_FEEDBACK: f64 = 0.999;

/** Puts out the echoes alone, at least a frame late, interpolated between frames. */
export class Delay extends Unit {
  private readonly ring: Floats;
  private head: i32 = 0;
  /** Frames written since the voice started. Older ones count as silence, which spares clearing. */
  private filled: i32 = 0;

  constructor(
    voice: VoiceState,
    buffer: Doubles,
    private readonly input: Signal,
    private readonly seconds: Signal,
    private readonly feedback: Signal,
    longestSeconds: Signal,
  ) {
    super(voice);
    this.ring = floats((Math.ceil(longestSeconds.target * voice.clock.rate) as i32) + 3);
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.filled = 0;
  }

  override plan(now: f64): f64 {
    return lesser(this.input.cornerAfter(now), firstCorner(now, this.seconds, this.feedback));
  }

  override tailSeconds(now: f64): f64 {
    return clamp(this.seconds.at(now), 0, (this.ring.length as f64) / this.voice.clock.rate);
  }

  override skip(_now: f64, _frames: f64): void {
    this.filled = 0;
  }

  override render(now: f64, frames: i32): void {
    const input = this.input.read(SCRATCH_A, now, frames);
    const seconds = this.seconds.read(SCRATCH_B, now, frames);
    const feedback = this.feedback.read(SCRATCH_C, now, frames);
    const out = this.out.samples;
    const rate = this.voice.clock.rate;
    const length = this.ring.length;
    for (let i = 0; i < frames; i++) {
      const delay = clamp(seconds[i] * rate, 1, (length - 2) as f64);
      const whole = Math.floor(delay) as i32;
      const echo = mix(this.past(whole), this.past(whole + 1), delay - (whole as f64));
      const returned = echo * clamp(feedback[i], -MOST_FEEDBACK, MOST_FEEDBACK);
      this.ring[this.head] = flush(input[i] + returned) as f32;
      this.head = this.head + 1 === length ? 0 : this.head + 1;
      if (this.filled < length) this.filled++;
      out[i] = echo;
    }
  }

  /** @inline */
  private past(frames: i32): f64 {
    if (frames > this.filled) return 0;
    const index = this.head - frames;
    return this.ring[index < 0 ? index + this.ring.length : index] as f64;
  }
}
