export type Doubles = StaticArray<f64>;
export type Floats = StaticArray<f32>;

export function doubles(length: i32): Doubles {
  return new StaticArray<f64>(length);
}

export function floats(length: i32): Floats {
  return new StaticArray<f32>(length);
}

/** Its pages are not touched until they are written. Its `length` means nothing. */
export function uninitializedFloats(length: i32): Floats {
  return changetype<Floats>(heap.alloc((length as usize) << 2));
}

export function addressOf<T>(object: T): usize {
  return changetype<usize>(object);
}

/** Memory is handed out in order and never taken back: all objects so far lie below this address. */
export function heapTop(): usize {
  return heap.alloc(0);
}

/** The same storage, with its index 0 at `first`. Its `length` means nothing. @inline */
export function from(buffer: Floats, first: i32): Floats {
  return changetype<Floats>(addressOf(buffer) + ((first as usize) << 2));
}

/** Room for `length` samples, and for a vector to reach past either end. */
export function padded(length: i32): Floats {
  return from(floats(length + 12), 4);
}

export function copy(to: Floats, source: Floats, count: i32): void {
  memory.copy(addressOf(to), addressOf(source), (count as usize) << 2);
}

export function clear(buffer: Floats, count: i32): void {
  memory.fill(addressOf(buffer), 0, (count as usize) << 2);
}
