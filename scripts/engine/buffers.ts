// The compiled engine swaps this file for compiled/buffers.ts, whose arrays need one load less.

export type Doubles = Float64Array;
export type Floats = Float32Array;

export function doubles(length: i32): Doubles {
  return new Float64Array(length);
}

export function floats(length: i32): Floats {
  return new Float32Array(length);
}
