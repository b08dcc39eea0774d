import { addressOf, type Doubles } from "./buffers";
import { HEAP } from "./heap";
import { Command } from "./protocol";

const EVENT_WORDS: i32 = 6;
export const EVENT_BYTES: i32 = 8 * EVENT_WORDS;

/** A view of one event in the queue's storage. */
export class Event {
  /**
   * The event's frame on the timeline. It may be fractional after a change of sample rate, which
   * keeps events in order.
   */
  frame: f64 = 0;
  /** The command's serial number: it orders events on one frame. */
  serial: f64 = 0;
  kind: f64 = 0;
  a: f64 = 0;
  b: f64 = 0;
  c: f64 = 0;

  precedes(other: Event): bool {
    return this.frame === other.frame ? this.serial < other.serial : this.frame < other.frame;
  }
}

/** Commands that wait for their frame, in a binary heap. */
export class EventQueue {
  length: i32 = 0;
  capacity: i32 = 0;
  private words: Doubles = changetype<Doubles>(0);

  /** Moves the events into the heap's open block, which must have room for `capacity` of them. */
  moveToOpenBlock(capacity: i32): void {
    const old = addressOf(this.words);
    this.words = changetype<Doubles>(heap.alloc(capacity * EVENT_BYTES));
    this.capacity = capacity;
    HEAP.close();
    memory.copy(addressOf(this.words), old, this.length * EVENT_BYTES);
    if (old !== 0) HEAP.free(old);
  }

  nextFrame(): f64 {
    return this.length > 0 ? Math.round(this.first().frame) : Infinity;
  }

  first(): Event {
    return this.at(0);
  }

  push(frame: f64, serial: f64, kind: Command, a: f64, b: f64, c: f64): void {
    if (this.length === this.capacity) throw new Error("the event queue is full");
    let index = this.length++;
    const event = this.at(index);
    event.frame = frame;
    event.serial = serial;
    event.kind = kind as f64;
    event.a = a;
    event.b = b;
    event.c = c;
    while (index > 0 && this.at(index).precedes(this.at((index - 1) >> 1))) {
      this.swap(index, (index - 1) >> 1);
      index = (index - 1) >> 1;
    }
  }

  /** Removes the first event, and returns it. It stays valid until the next `push`. */
  pop(): Event {
    this.swap(0, --this.length);
    this.sink(0);
    return this.at(this.length);
  }

  /** Drops the ramps of parameters from `firstParameter` on. */
  dropRamps(firstParameter: i32): void {
    for (let index = this.length - 1; index >= 0; index--) {
      const event = this.at(index);
      const isRamp = (event.kind as i32) === Command.Ramp;
      if (isRamp && event.a >= firstParameter) this.swap(index, --this.length);
    }
    for (let index = (this.length >> 1) - 1; index >= 0; index--) this.sink(index);
  }

  stretch(now: f64, ratio: f64): void {
    for (let index = 0; index < this.length; index++) {
      const event = this.at(index);
      event.frame = now + (event.frame - now) * ratio;
    }
  }

  private at(index: i32): Event {
    return changetype<Event>(addressOf(this.words) + index * EVENT_BYTES);
  }

  private sink(from: i32): void {
    let index = from;
    for (let child = 2 * index + 1; child < this.length; child = 2 * index + 1) {
      if (child + 1 < this.length && this.at(child + 1).precedes(this.at(child))) child++;
      if (!this.at(child).precedes(this.at(index))) return;
      this.swap(index, child);
      index = child;
    }
  }

  private swap(i: i32, j: i32): void {
    const words = this.words;
    for (let word = 0; word < EVENT_WORDS; word++) {
      const held = words[i * EVENT_WORDS + word];
      words[i * EVENT_WORDS + word] = words[j * EVENT_WORDS + word];
      words[j * EVENT_WORDS + word] = held;
    }
  }
}
