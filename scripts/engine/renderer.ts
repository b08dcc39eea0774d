import { type Doubles, doubles, type Floats, heapTop, padded } from "./buffers";
import { growMemoryTo, memoryEnd } from "./bump-allocator";
import { type Clock, MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from "./clock";
import { clamp, greater, lesser } from "./dsp/math";
import { HEAP } from "./heap";
import { SAMPLE_WINDOW } from "./parts";
import { MAX_RENDER_FRAMES, STATUS_WORDS } from "./protocol";

export const OUT: Floats = padded(2 * MAX_RENDER_FRAMES);
export const STATUS: Doubles = doubles(STATUS_WORDS);

/** A memory that has to grow gets this much more than it needs, so that few edits move it. */
const HEADROOM: f64 = 1.5;

/** The base of the two things that an engine can play: a synth and a song. */
export abstract class Renderer {
  /** Whether there was an underrun, after which the output has to fade in from silence. */
  hadUnderrun: bool = false;
  /** The sample rate at a speed of 1. */
  protected ownRate: f64 = 0;
  /** The number of commands that have been received. */
  protected received: f64 = 0;

  constructor(readonly clock: Clock) {}

  /** Returns how large the heap has to be for the host's parts. */
  protected abstract heapBytes(): f64;
  /** Reads the host's parts, and plays on with them. */
  protected abstract takeParts(): void;
  abstract submit(kind: i32, seconds: f64, a: f64, b: f64, c: f64): void;
  abstract status(): Doubles;
  /** Renders up to `MAX_RENDER_FRAMES` stereo pairs. They are valid until the next call. */
  abstract render(frames: i32): Floats;
  protected abstract hasDelay(): bool;
  abstract isAudible(): bool;
  /** Changes the clock's rate, while everything under way keeps its length in seconds. */
  protected abstract stretchTo(rate: f64): void;

  /** Reads the first parts. The engine asks the host for no memory after this. */
  build(sampleRate: f64): void {
    this.ownRate = clamp(sampleRate, MIN_SAMPLE_RATE, MAX_SAMPLE_RATE);
    this.clock.setRate(this.ownRate);
    this.clock.highestRate = this.ownRate;
    const start = heapTop();
    growMemoryTo(start + (this.heapBytes() as usize));
    HEAP.startAt(start);
    this.takeParts();
  }

  /**
   * Takes the host's new parts, and returns the size that the memory should have. If that is more
   * than it has, nothing has changed, and the host has to grow it and call again.
   */
  load(): usize {
    const needed = (HEAP.first as f64) + this.heapBytes();
    if (needed > (memoryEnd() as f64)) return (HEADROOM * needed) as usize;
    SAMPLE_WINDOW.invalidate();
    this.takeParts();
    return greater(needed, HEAP.top() as f64) as usize;
  }

  /** Moves along the timeline without rendering. */
  shift(frames: f64): void {
    this.clock.slipFrames += frames;
  }

  /**
   * Speeds the sound up by rendering fewer frames for each second, which needs no resampling. Delay
   * lines that are sounding cannot change their rate, and the rate has limits, so `Stream`
   * resamples whatever difference remains.
   */
  setSpeed(speed: f64): void {
    if (speed === this.clock.speed || (this.hasDelay() && this.isAudible())) return;
    const highest = lesser(this.hasDelay() ? this.clock.highestRate : Infinity, MAX_SAMPLE_RATE);
    this.setRate(clamp(this.ownRate / speed, MIN_SAMPLE_RATE, highest));
  }

  protected setRate(rate: f64): void {
    this.clock.speed = this.ownRate / rate;
    if (rate !== this.clock.rate) this.stretchTo(rate);
  }
}
