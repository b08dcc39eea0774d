import { type Doubles, doubles } from "./buffers";
import { lesser } from "./dsp/math";

/** The most frames that a unit renders at once. */
export const BLOCK_FRAMES: i32 = 256;

/** One buffer for each input of a unit that has to be spelled out as samples. */
export const SCRATCH_A: Doubles = doubles(BLOCK_FRAMES);
export const SCRATCH_B: Doubles = doubles(BLOCK_FRAMES);
export const SCRATCH_C: Doubles = doubles(BLOCK_FRAMES);
const NO_SAMPLES: Doubles = doubles(0);

/**
 * What one unit passes to the next: audio, which is a buffer of samples, or a line, which runs
 * straight to a target and stays there. Lines cost nothing for each frame, and are functions of the
 * frame counter, so they do not depend on how the frames are split into calls.
 */
export class Signal {
  isAudio: bool = false;
  samples: Doubles = NO_SAMPLES;
  /** Zero from here until the next note. */
  hasEnded: bool = false;
  /** Where a line ends up; for audio, the latest sample. */
  target: f64 = 0;
  endFrame: f64 = Infinity;
  startFrame: f64 = 0;
  private start: f64 = 0;
  private slope: f64 = 0;

  /** @inline */
  at(frame: f64): f64 {
    if (frame >= this.endFrame) return this.target;
    return this.start + this.slope * (frame - this.startFrame);
  }

  /** Of the next `frames`. Audio is taken to stay at its latest sample. */
  meanOver(frame: f64, frames: f64): f64 {
    return this.isAudio ? this.target : 0.5 * (this.at(frame) + this.at(frame + frames - 1.0));
  }

  /** A loop gets `at(frame)` as `base + slopeAt * (frame - startFrame)`, up to the corner. @inline */
  base(frame: f64): f64 {
    return frame >= this.endFrame ? this.target : this.start;
  }

  /** For each frame. @inline */
  slopeAt(frame: f64): f64 {
    return frame >= this.endFrame ? 0.0 : this.slope;
  }

  /** @inline */
  isSteady(frame: f64): bool {
    return !this.isAudio && (this.slope === 0 || frame >= this.endFrame);
  }

  /** @inline */
  isZero(frame: f64): bool {
    return this.target === 0 && this.isSteady(frame);
  }

  /** The next frame at which a line may turn. @inline */
  cornerAfter(frame: f64): f64 {
    return frame >= this.endFrame ? Infinity : this.endFrame;
  }

  /** When a curve made from this signal next needs a point: at `knot`, unless it is steady. @inline */
  knotAfter(frame: f64, knot: f64): f64 {
    const corner = this.cornerAfter(frame);
    return this.isSteady(frame) ? corner : lesser(corner, knot);
  }

  /** @inline */
  draw(startFrame: f64, start: f64, endFrame: f64, target: f64): void {
    this.startFrame = startFrame;
    this.start = start;
    this.endFrame = endFrame;
    this.target = target;
    this.slope = endFrame > startFrame ? (target - start) / (endFrame - startFrame) : 0.0;
  }

  /** @inline */
  hold(value: f64): void {
    this.start = value;
    this.target = value;
    this.slope = 0;
    this.endFrame = Infinity;
  }

  /** From wherever it is now, as Pure Data's line~ does. */
  rampTo(target: f64, now: f64, frames: f64): void {
    this.draw(now, this.at(now), now + frames, target);
  }

  /** Keeps a running line's length in seconds when the sample rate changes by `ratio`. */
  stretch(now: f64, ratio: f64): void {
    if (this.isSteady(now)) return;
    this.rampTo(this.target, now, Math.round((this.endFrame - now) * ratio));
  }

  /** The samples from `now` on. A line is spelled out into `scratch`. */
  read(scratch: Doubles, now: f64, frames: i32): Doubles {
    if (this.isAudio) return this.samples;
    const start = this.start;
    const slope = this.slope;
    const target = this.target;
    const moving = this.isSteady(now) ? 0 : (lesser(this.endFrame - now, frames as f64) as i32);
    let elapsed = now - this.startFrame;
    for (let i = 0; i < moving; i++) scratch[i] = start + slope * elapsed++;
    for (let i = moving; i < frames; i++) scratch[i] = target;
    return scratch;
  }
}
