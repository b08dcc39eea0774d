import { type Floats, padded } from "./buffers";
import { lesser } from "./dsp/math";
import { add, all, countFrom, mulAdd, store, VECTOR_LENGTH } from "./dsp/vector";

/** The most frames that a unit renders at once. */
export const BLOCK_FRAMES: i32 = 256;

/** All units share these scratch buffers, which is safe since they render one after another. */
export const SCRATCH_A: Floats = padded(BLOCK_FRAMES);
export const SCRATCH_B: Floats = padded(BLOCK_FRAMES);
export const SCRATCH_C: Floats = padded(BLOCK_FRAMES);
export const SCRATCH_D: Floats = padded(BLOCK_FRAMES);
/**
 * This holds the right channel while unison makes the stock voice stereo. Each unit processes it in
 * place.
 */
export const RIGHT: Floats = padded(BLOCK_FRAMES);

/**
 * What one unit passes to the next: audio, which is a buffer of samples, or a line, which runs
 * straight to a target and stays there. Lines cost nothing for each frame, and are functions of the
 * frame counter, so they do not depend on how the frames are split into calls.
 */
export class Signal {
  isAudio: bool = false;
  /**
   * The buffer of an audio signal. Vector code may read or write past the frames that are valid.
   */
  samples: Floats = SCRATCH_A;
  /** Whether any audio depends on this signal, as of the voice's latest full plan. */
  isNeeded: bool = false;
  /** Whether the signal is zero from now until the next note. */
  hasEnded: bool = false;
  /** Whether this is audio from a source that has died away, so that a sum need not render it. */
  isSilent: bool = false;
  /** In a released voice, the largest gain that this audio signal gets on its way to the output. */
  outputGain: f64 = 0;
  /** The value that a line ends at, or the latest sample of an audio signal. */
  target: f64 = 0;
  endFrame: f64 = Infinity;
  private startFrame: f64 = 0;
  private start: f64 = 0;
  private slope: f64 = 0;

  /** @inline */
  at(frame: f64): f64 {
    if (frame >= this.endFrame) return this.target;
    return this.start + this.slope * (frame - this.startFrame);
  }

  /**
   * Returns the mean over the next `frames`. An audio signal is assumed to stay at its latest
   * sample.
   */
  meanOver(frame: f64, frames: f64): f64 {
    return this.isAudio ? this.target : 0.5 * (this.at(frame) + this.at(frame + frames - 1.0));
  }

  /** The change of a line in each frame. @inline */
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

  /** Whether the signal is above `floor` now, or is heading there. @inline */
  exceeds(floor: f64, frame: f64): bool {
    return this.target > floor || this.at(frame) > floor;
  }

  /** Whether the signal is zero until the voice's plan is next invalidated. @inline */
  staysZero(frame: f64): bool {
    return this.isZero(frame) && this.breakpointAfter(frame) === Infinity;
  }

  /** Returns the next frame at which a line may change its slope. @inline */
  breakpointAfter(frame: f64): f64 {
    return frame >= this.endFrame ? Infinity : this.endFrame;
  }

  /**
   * Returns when a nonlinear function of this signal has to be computed again: at `nextTick`,
   * unless the signal is steady. @inline
   */
  tickAfter(frame: f64, nextTick: f64): f64 {
    const breakpoint = this.breakpointAfter(frame);
    return this.isSteady(frame) ? breakpoint : lesser(breakpoint, nextTick);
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

  /** Ramps from the present value to `target`, as Pure Data's line~ does. */
  rampTo(target: f64, now: f64, frames: f64): void {
    this.draw(now, this.at(now), now + frames, target);
  }

  /** Keeps a running line's length in seconds when the sample rate changes by `ratio`. */
  stretch(now: f64, ratio: f64): void {
    if (this.isSteady(now)) return;
    this.rampTo(this.target, now, Math.round((this.endFrame - now) * ratio));
  }

  /**
   * Returns the value at `frame`, which is at `index` in the block. A line keeps its 64-bit
   * precision. @inline
   */
  sample(index: i32, frame: f64): f64 {
    return this.isAudio ? (this.samples[index] as f64) : this.at(frame);
  }

  /**
   * Writes a line into `out` as samples. It counts from the voice's plan, so a frame has the same
   * value however blocks are split.
   */
  toSamples(out: Floats, planFrame: f64, now: f64, frames: i32): Floats {
    const start = all(this.at(planFrame));
    const slope = all(this.slopeAt(planFrame));
    let elapsed = countFrom(now - planFrame);
    for (let i = 0; i < frames; i += VECTOR_LENGTH) {
      store(out, i, mulAdd(slope, elapsed, start));
      elapsed = add(elapsed, all(VECTOR_LENGTH));
    }
    return out;
  }
}
