// What the engine uses of AssemblyScript, as tsc sees it. AssemblyScript's own declarations would
// replace the globals of the whole project.

type u8 = number;
type i32 = number;
type u32 = number;
type f32 = number;
type f64 = number;
type i64 = number;
type usize = number;
type bool = boolean;

/** An array of fixed length, whose reference is the address of its first item. */
declare class StaticArray<Item> {
  constructor(length: i32);
  readonly length: i32;
  [index: number]: Item;
  fill(value: Item, start?: i32, end?: i32): this;
  copyWithin(target: i32, start: i32, end?: i32): this;
}

declare function changetype<To>(value: unknown): To;
/** The size of a class's fields, in bytes. */
declare function offsetof<_Class>(): usize;

declare namespace heap {
  function alloc(bytes: usize): usize;
}

declare const __heap_base: usize;

declare namespace memory {
  /** `size` and `grow` count pages of 64 KB. */
  function size(): i32;
  function grow(pages: i32): i32;
  function fill(to: usize, byte: i32, bytes: usize): void;
  function copy(to: usize, from: usize, bytes: usize): void;
}

/** A vector of 128 bits. Only dsp/vector.ts uses the instructions below. */
interface v128 {
  readonly isVector: true;
}
type VectorOperation = (a: v128, b: v128) => v128;

declare const v128: Record<"and" | "or" | "xor", VectorOperation> & {
  load(address: usize): v128;
  load64_zero(address: usize): v128;
  store(address: usize, value: v128): void;
};
declare const f32x4: Record<
  "add" | "sub" | "mul" | "div" | "pmin" | "pmax" | "lt",
  VectorOperation
> &
  Record<"abs" | "sqrt" | "floor" | "nearest" | "convert_i32x4_s", (a: v128) => v128> & {
    (a: f32, b: f32, c: f32, d: f32): v128;
    splat(value: f32): v128;
    extract_lane(a: v128, element: i32): f32;
    shuffle(a: v128, b: v128, first: i32, second: i32, third: i32, fourth: i32): v128;
  };
declare const i32x4: Record<"add" | "sub" | "mul", VectorOperation> &
  Record<"shl" | "shr_u", (a: v128, bits: i32) => v128> & {
    (a: i32, b: i32, c: i32, d: i32): v128;
    splat(value: i32): v128;
    extract_lane(a: v128, element: i32): i32;
    bitmask(a: v128): i32;
  };
declare const i64x2: {
  (a: i64, b: i64): v128;
  add: VectorOperation;
  splat(value: i64): v128;
};
