import { Command } from "./protocol";

export class Event {
  /** Fractional after a change of sample rate, which keeps the order. */
  frame: f64 = 0;
  /** The command's serial number: it orders events on one frame. */
  serial: f64 = 0;
  kind: Command = Command.Stop;
  a: f64 = 0;
  b: f64 = 0;
  c: f64 = 0;

  precedes(other: Event): bool {
    return this.frame === other.frame ? this.serial < other.serial : this.frame < other.frame;
  }
}

/** Commands that wait for their frame: a binary heap over events made ahead by `reserve`. */
export class EventQueue {
  length: i32 = 0;
  private readonly heap: Event[] = [];

  reserve(capacity: i32): void {
    while (this.heap.length < capacity) this.heap.push(new Event());
  }

  nextFrame(): f64 {
    return this.length > 0 ? Math.round(this.heap[0].frame) : Infinity;
  }

  push(frame: f64, serial: f64, kind: Command, a: f64, b: f64, c: f64): void {
    if (this.length === this.heap.length) throw new Error("the event queue is full");
    let index = this.length++;
    const event = this.heap[index];
    event.frame = frame;
    event.serial = serial;
    event.kind = kind;
    event.a = a;
    event.b = b;
    event.c = c;
    while (index > 0 && event.precedes(this.heap[(index - 1) >> 1])) {
      this.swap(index, (index - 1) >> 1);
      index = (index - 1) >> 1;
    }
  }

  /** The event stays valid until the next push. */
  pop(): Event {
    const first = this.heap[0];
    this.swap(0, --this.length);
    this.sink(0);
    return first;
  }

  /** Drops the ramps of parameters from `firstParameter` on. */
  dropRamps(firstParameter: i32): void {
    for (let index = this.length - 1; index >= 0; index--) {
      const event = this.heap[index];
      if (event.kind === Command.Ramp && event.a >= firstParameter) this.swap(index, --this.length);
    }
    for (let index = (this.length >> 1) - 1; index >= 0; index--) this.sink(index);
  }

  stretch(now: f64, ratio: f64): void {
    for (let index = 0; index < this.length; index++) {
      this.heap[index].frame = now + (this.heap[index].frame - now) * ratio;
    }
  }

  private sink(from: i32): void {
    let index = from;
    for (let child = 2 * index + 1; child < this.length; child = 2 * index + 1) {
      if (child + 1 < this.length && this.heap[child + 1].precedes(this.heap[child])) child++;
      if (!this.heap[child].precedes(this.heap[index])) return;
      this.swap(index, child);
      index = child;
    }
  }

  private swap(i: i32, j: i32): void {
    const event = this.heap[i];
    this.heap[i] = this.heap[j];
    this.heap[j] = event;
  }
}
