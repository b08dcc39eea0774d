import { type Floats, floats } from "../buffers";
import { type Clock, FADE_SECONDS, MAX_SAMPLE_RATE } from "../clock";
import { easeOne } from "../dsp/curves";
import { greater, lesser } from "../dsp/math";
import { BLOCK_FRAMES } from "../signal";
import type { Bus } from "./bus";
import type { Voice } from "./voice";

const RING_FRAMES: i32 = (Math.ceil(FADE_SECONDS * MAX_SAMPLE_RATE) as i32) + 1;

/**
 * The fade-outs of voices that were cut short. Each is rendered ahead at the moment of the cut, so
 * the voice is free at once. Voice stealing thus needs no spare voices, and a change of graph no
 * second program.
 */
export class FadeOuts {
  endFrame: f64 = 0;
  private readonly left: Floats = floats(RING_FRAMES);
  private readonly right: Floats = floats(RING_FRAMES);
  /** The index in the ring of the clock's present frame. */
  private head: i32 = 0;

  constructor(private readonly clock: Clock) {}

  isActive(): bool {
    return this.clock.frame < this.endFrame;
  }

  fadeFrames(): i32 {
    return this.clock.framesIn(FADE_SECONDS) as i32;
  }

  /** Renders a voice's fade-out into the ring. `bus` is used as scratch space. */
  take(voice: Voice, bus: Bus): void {
    for (let done = 0; done < this.fadeFrames(); done += BLOCK_FRAMES) {
      const frames = this.blockAfter(done);
      bus.clear(frames);
      voice.render(bus, this.clock.frame + done, frames);
      this.takeBlock(bus, done, frames);
    }
    this.start();
  }

  /** Returns the length of the next block of a fade, of which `done` frames have been rendered. */
  blockAfter(done: i32): i32 {
    return lesser(BLOCK_FRAMES as f64, (this.fadeFrames() - done) as f64) as i32;
  }

  takeBlock(bus: Bus, done: i32, frames: i32): void {
    const fadeFrames = this.fadeFrames() as f64;
    bus.widen(frames);
    for (let i = 0; i < frames; i++) {
      const level = easeOne(1.0 - ((done + i) as f64) / fadeFrames) as f32;
      const index = (this.head + done + i) % RING_FRAMES;
      this.left[index] += bus.left[i] * level;
      this.right[index] += bus.right[i] * level;
    }
  }

  /** Starts playing the blocks that were rendered, from the clock's frame on. */
  start(): void {
    this.endFrame = greater(this.endFrame, this.clock.frame + this.fadeFrames());
  }

  drop(): void {
    if (!this.isActive()) return;
    this.left.fill(0);
    this.right.fill(0);
    this.endFrame = this.clock.frame;
  }

  addTo(bus: Bus, frames: i32): void {
    bus.widen(frames);
    for (let i = 0; i < frames; i++) {
      const index = this.head;
      bus.left[i] += this.left[index];
      bus.right[i] += this.right[index];
      this.left[index] = 0;
      this.right[index] = 0;
      this.head = (index + 1) % RING_FRAMES;
    }
  }
}
