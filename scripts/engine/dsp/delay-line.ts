import { clear, copy, type Floats, from, uninitializedFloats } from "../buffers";
import { fewer } from "./math";
import { all, load, type Vector } from "./vector";

/** The ring's first frames are repeated after its last, so that any four lie side by side. */
const REPEATED_FRAMES: i32 = 3;

/**
 * A ring buffer of a signal's latest frames. Echoes, strings, the reverb and the chorus all use it.
 */
export class DelayLine {
  private readonly ring: Floats;
  /** The index at which the next frame is written. */
  private head: i32 = 0;
  /**
   * The number of frames written since `clear`. Older ones are read as silence, so clearing takes
   * no time.
   */
  private filled: i32 = 0;

  constructor(readonly length: i32) {
    this.ring = uninitializedFloats(length + REPEATED_FRAMES);
  }

  clear(): void {
    this.head = 0;
    this.filled = 0;
  }

  /** @inline */
  push(sample: f32): void {
    const head = this.head;
    this.ring[head] = sample;
    if (head < REPEATED_FRAMES) this.ring[this.length + head] = sample;
    this.head = head + 1 === this.length ? 0 : head + 1;
    if (this.filled < this.length) this.filled++;
  }

  /** Returns a past frame. A `framesAgo` of 1 is the latest one. @inline */
  at(framesAgo: i32): f32 {
    return framesAgo > this.filled ? 0.0 : this.ring[this.indexOf(framesAgo)];
  }

  /**
   * Returns the four frames from `framesAgo` + 2 to `framesAgo` - 1, for cubic interpolation.
   * @inline
   */
  pointsAround(framesAgo: i32): Vector {
    const index = this.indexOf(framesAgo + 2);
    const missing = framesAgo + 2 - this.filled;
    if (missing >= 4) return all(0);
    for (let i = 0; i < missing; i++) this.ring[index + i] = 0;
    return load(this.ring, index);
  }

  write(samples: Floats, frames: i32): void {
    const head = this.head;
    const toEnd = fewer(this.length - head, frames);
    copy(from(this.ring, head), samples, toEnd);
    if (toEnd < frames) copy(this.ring, from(samples, toEnd), frames - toEnd);
    if (toEnd < frames || head < REPEATED_FRAMES)
      copy(from(this.ring, this.length), this.ring, REPEATED_FRAMES);
    this.head = head + frames >= this.length ? head + frames - this.length : head + frames;
    this.filled = fewer(this.filled + frames, this.length);
  }

  /**
   * Copies `frames` frames, oldest first, starting `framesAgo` back. `framesAgo` must be at least
   * `frames`.
   */
  read(out: Floats, framesAgo: i32, frames: i32): void {
    let done = 0;
    if (framesAgo > this.filled) {
      done = fewer(framesAgo - this.filled, frames);
      clear(out, done);
    }
    while (done < frames) {
      const index = this.indexOf(framesAgo - done);
      const count = fewer(this.length - index, frames - done);
      copy(from(out, done), from(this.ring, index), count);
      done += count;
    }
  }

  scale(gain: f32): void {
    for (let i = 0; i < this.filled; i++) this.ring[i] *= gain;
    copy(from(this.ring, this.length), this.ring, REPEATED_FRAMES);
  }

  /** @inline */
  private indexOf(framesAgo: i32): i32 {
    const index = this.head - framesAgo;
    return index < 0 ? index + this.length : index;
  }
}
