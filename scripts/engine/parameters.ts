import type { Clock } from "./clock";
import { SOUND_PARAMETERS } from "./protocol";
import { Signal } from "./signal";

/** Every value that can be set or ramped, each a line that all voices share. */
export class Parameters {
  private readonly lines: Signal[] = [];
  /** For each line, the frame at which its latest ramp ends. Smoothing is no ramp. */
  private readonly rampEnds: f64[] = [];

  constructor(private readonly clock: Clock) {
    this.grow(SOUND_PARAMETERS);
  }

  grow(count: i32): void {
    while (this.lines.length < count) {
      this.lines.push(new Signal());
      this.rampEnds.push(0);
    }
  }

  line(index: i32): Signal {
    return this.lines[index];
  }

  /** What a user reads back: a ramp's present value, but the goal of mere smoothing. */
  value(index: i32): f64 {
    const line = this.lines[index];
    return this.isRamping(index) ? line.at(this.clock.frame) : line.target;
  }

  set(index: i32, value: f64, smoothingSeconds: f64): void {
    this.lines[index].rampTo(value, this.clock.frame, this.clock.framesIn(smoothingSeconds));
    this.rampEnds[index] = 0;
  }

  ramp(index: i32, target: f64, seconds: f64): void {
    this.set(index, target, seconds);
    this.rampEnds[index] = this.lines[index].endFrame;
  }

  hasRamp(): bool {
    for (let index = 0; index < this.lines.length; index++) if (this.isRamping(index)) return true;
    return false;
  }

  haltRamps(): void {
    for (let index = 0; index < this.lines.length; index++) {
      if (this.isRamping(index)) this.set(index, this.value(index), 0);
    }
  }

  stretch(ratio: f64): void {
    for (let index = 0; index < this.lines.length; index++) {
      const line = this.lines[index];
      const wasRamping = this.isRamping(index);
      line.stretch(this.clock.frame, ratio);
      if (wasRamping) this.rampEnds[index] = line.endFrame;
    }
  }

  private isRamping(index: i32): bool {
    return this.clock.frame < this.rampEnds[index];
  }
}
