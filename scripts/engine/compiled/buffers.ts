// AssemblyScript only: stands in for ../buffers.ts. A StaticArray's reference is its data's address.

export type Doubles = StaticArray<f64>;
export type Floats = StaticArray<f32>;

export function doubles(length: i32): Doubles {
  return new StaticArray<f64>(length);
}

export function floats(length: i32): Floats {
  return new StaticArray<f32>(length);
}
