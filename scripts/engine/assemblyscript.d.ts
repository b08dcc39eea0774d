// What the engine uses of AssemblyScript, as tsc sees it. AssemblyScript's own declarations would
// replace the globals of the whole project.

type i32 = number;
type f32 = number;
type f64 = number;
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
