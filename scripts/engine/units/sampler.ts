import type { Floats } from "../buffers";
import { hermite } from "../dsp/curves";
import { lanes } from "../dsp/lanes";
import { clamp } from "../dsp/math";
import { MAX_SAMPLE_SPEED } from "../protocol";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** Plays a recording once from each note-on, mixed to mono. Its frames are stereo pairs. */
export class Sampler extends Unit {
  private position: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly recording: Floats,
    private readonly speed: Signal,
    private readonly recordedRate: Signal,
  ) {
    super(voice);
    this.renderInto(buffer);
  }

  override noteOn(_now: f64): void {
    this.position = 0;
  }

  override plan(now: f64): f64 {
    this.out.hasEnded = this.position >= this.frameCount();
    return this.speed.cornerAfter(now);
  }

  override hasTail(): bool {
    return true;
  }

  override tailSeconds(now: f64): f64 {
    return this.out.hasEnded || this.speed.at(now) <= 0 ? 0.0 : Infinity;
  }

  override isTimedByAudio(): bool {
    return this.speed.isAudio;
  }

  override skip(now: f64, frames: f64): void {
    const speed = clamp(this.speed.meanOver(now, frames), 0, MAX_SAMPLE_SPEED);
    this.position += (frames * speed * this.recordedRate.target) / this.voice.clock.rate;
  }

  override render(now: f64, frames: i32): void {
    const out = this.out.samples;
    const stepAtUnity = this.recordedRate.target / this.voice.clock.rate;
    const end = this.frameCount();
    let position = this.position;
    for (let i = 0; i < frames; i++) {
      const step = clamp(this.speed.sample(i, now + i), 0, MAX_SAMPLE_SPEED) * stepAtUnity;
      out[i] = position < end ? this.interpolate(position) : 0.0;
      position += step;
    }
    this.position = position;
  }

  private interpolate(position: f64): f32 {
    const whole = Math.floor(position);
    const before = this.frame(whole - 1);
    const after = this.frame(whole + 2);
    return hermite(
      lanes(before, this.frame(whole), this.frame(whole + 1), after),
      position - whole,
    );
  }

  /** @inline */
  private frame(index: f64): f64 {
    if (index < 0 || index >= this.frameCount()) return 0;
    const left = 2 * (index as i32);
    return 0.5 * ((this.recording[left] as f64) + (this.recording[left + 1] as f64));
  }

  /** @inline */
  private frameCount(): f64 {
    return (this.recording.length >> 1) as f64;
  }
}
