// What the engine asks of its host: native/engine/engine.c, or local-engine.ts under Node.

export declare function report(kind: i32, seconds: f64, a: f64, b: f64, c: f64): void;

/** During `build`: the size of one of the parts that the engine is built from. */
export declare function partBytes(index: i32): i32;

/** During `build`: copies the start of a part. */
export declare function readPart(index: i32, to: usize, bytes: i32): void;

/** During `takeOver`: copies bytes from the memory of the engine that is being replaced. */
export declare function inherit(to: usize, from: usize, bytes: usize): void;
