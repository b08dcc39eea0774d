import { clear, copy, type Floats, floats, from } from "../buffers";
import { fewer } from "../dsp/math";
import { abs, all, atLeast, largestOf, load, VECTOR_LENGTH } from "../dsp/vector";
import type { Bus } from "../voices/bus";

/** An effect processes this many frames at a time, which is also its latency. */
export const CHUNK_FRAMES: i32 = 64;
/** Anything below this level, about the smallest step of a 16-bit sample, counts as silence. */
const QUIET_LEVEL: f64 = 3e-5;

function isAudible(chunk: Floats): bool {
  let peaks = all(0);
  for (let i = 0; i < 2 * CHUNK_FRAMES; i += VECTOR_LENGTH)
    peaks = atLeast(abs(load(chunk, i)), peaks);
  return (largestOf(peaks) as f64) > QUIET_LEVEL;
}

/**
 * A stereo send effect. Its chunks lie on a fixed grid of the clock's frames, so its output does
 * not depend on how the frames are split into calls. Once its tail has died away it sleeps, and
 * costs nothing.
 */
export abstract class Effect {
  /** The frame from which it has been silent. */
  silentSince: f64 = 0;
  /** Each of these holds a chunk of the left channel, followed by one of the right. */
  protected readonly input: Floats = floats(2 * CHUNK_FRAMES);
  protected readonly output: Floats = floats(2 * CHUNK_FRAMES);
  /**
   * The longest time, in frames, that sound can stay inside the effect while its output is silent.
   */
  protected memoryFrames: f64 = 0;
  private isAwake: bool = false;
  private hasUnprocessedInput: bool = false;

  /** Turns `input` into `output`. */
  protected abstract processChunk(): void;
  protected abstract clearState(): void;

  isSounding(): bool {
    return this.isAwake || this.hasUnprocessedInput;
  }

  sleep(): void {
    this.isAwake = false;
    this.hasUnprocessedInput = false;
    clear(this.input, 2 * CHUNK_FRAMES);
    clear(this.output, 2 * CHUNK_FRAMES);
    this.clearState();
  }

  /**
   * Replaces a stereo block with the wet signal. If `hasInput` is false, the block must be silent.
   */
  process(bus: Bus, hasInput: bool, now: f64, frames: i32): void {
    for (let done = 0; done < frames; ) {
      const frame = now + done;
      const place = (frame - Math.floor(frame / CHUNK_FRAMES) * CHUNK_FRAMES) as i32;
      const count = fewer(CHUNK_FRAMES - place, frames - done);
      this.exchange(from(bus.left, done), place, count);
      this.exchange(from(bus.right, done), CHUNK_FRAMES + place, count);
      if (hasInput) this.hasUnprocessedInput = true;
      done += count;
      if (place + count === CHUNK_FRAMES) this.finishChunk(now + done);
    }
  }

  private exchange(samples: Floats, place: i32, count: i32): void {
    copy(from(this.input, place), samples, count);
    copy(samples, from(this.output, place), count);
  }

  private finishChunk(now: f64): void {
    const hasInput = this.hasUnprocessedInput && isAudible(this.input);
    this.hasUnprocessedInput = false;
    if (hasInput) this.isAwake = true;
    if (this.isAwake) this.processChunk();
    if (hasInput || isAudible(this.output)) this.silentSince = now + CHUNK_FRAMES;
    else if (now > this.silentSince + this.memoryFrames) this.sleep();
  }
}
