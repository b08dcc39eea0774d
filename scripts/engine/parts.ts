// Reads the host's parts. Large ones, such as samples and scores, stay with the host and are read
// through small windows.

import { addressOf, type Doubles, type Floats, floats } from "./buffers";
import { fewer } from "./dsp/math";
import { partBytes, readPart } from "./host";

export function copyOfFloats(part: i32): Floats {
  const copy = floats(partBytes(part) >> 2);
  readPart(part, 0, addressOf(copy), partBytes(part));
  return copy;
}

export function copyOfDoubles(part: i32): Doubles {
  return changetype<Doubles>(copyOfFloats(part));
}

/**
 * A cache of a short stretch of one part, which is refilled when bytes outside it are asked for.
 */
export class PartWindow {
  private part: i32 = -1;
  private start: i32 = 0;
  private end: i32 = 0;
  private readonly buffer: usize;

  constructor(private readonly capacity: i32) {
    this.buffer = heap.alloc(capacity as usize);
  }

  /** Empties the window. Call it when the host's parts have been replaced. */
  invalidate(): void {
    this.part = -1;
  }

  /**
   * Returns the address of a copy of these bytes, valid until the next call. `bytes` may be up to
   * half the capacity. @inline
   */
  addressOf(part: i32, offset: i32, bytes: i32): usize {
    if (part !== this.part || offset < this.start || offset + bytes > this.end)
      this.moveTo(part, offset);
    return this.buffer + ((offset - this.start) as usize);
  }

  private moveTo(part: i32, offset: i32): void {
    const goesBackwards = part === this.part && offset < this.start;
    const lead = goesBackwards ? fewer(this.capacity >> 1, offset) : 0;
    const size = partBytes(part);
    this.part = part;
    this.start = offset - lead;
    this.end = fewer(this.start + this.capacity, size);
    readPart(part, this.start, this.buffer, this.end - this.start);
  }
}

/** All samplers share this, since they render one after another. */
export const SAMPLE_WINDOW: PartWindow = new PartWindow(4096);
