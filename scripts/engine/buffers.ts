export type Doubles = StaticArray<f64>;
export type Floats = StaticArray<f32>;

export function doubles(length: i32): Doubles {
  return new StaticArray<f64>(length);
}

export function floats(length: i32): Floats {
  return new StaticArray<f32>(length);
}

export function addressOf<T>(object: T): usize {
  return changetype<usize>(object);
}

/** Memory is handed out in order and never taken back: all objects so far lie below this address. */
export function heapTop(): usize {
  return heap.alloc(0);
}
