export type Doubles = StaticArray<f64>;
export type Floats = StaticArray<f32>;

export function doubles(length: i32): Doubles {
  return new StaticArray<f64>(length);
}

export function floats(length: i32): Floats {
  return new StaticArray<f32>(length);
}

/**
 * Allocates a buffer whose pages cost no memory until they are written. Its `length` is not valid.
 */
export function uninitializedFloats(length: i32): Floats {
  return changetype<Floats>(heap.alloc((length as usize) << 2));
}

export function addressOf<T>(object: T): usize {
  return changetype<usize>(object);
}

/** Returns the address below which all objects so far lie. */
export function heapTop(): usize {
  return heap.alloc(0);
}

/**
 * Returns a view of `buffer` whose index 0 is at `first`. The view's `length` is not valid. @inline
 */
export function from(buffer: Floats, first: i32): Floats {
  return changetype<Floats>(addressOf(buffer) + ((first as usize) << 2));
}

/** Allocates `length` samples, with room for a vector to reach past either end. */
export function padded(length: i32): Floats {
  return from(floats(length + 12), 4);
}

export function copy(to: Floats, source: Floats, count: i32): void {
  memory.copy(addressOf(to), addressOf(source), (count as usize) << 2);
}

export function clear(buffer: Floats, count: i32): void {
  memory.fill(addressOf(buffer), 0, (count as usize) << 2);
}
