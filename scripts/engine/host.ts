// What the engine asks of its host: native/engine/engine.c, or local-engine.ts under Node.

export declare function report(kind: i32, seconds: f64, a: f64, b: f64, c: f64): void;

// The host keeps the parts that an engine was built from, or was last given, for as long as it lives.

export declare function partBytes(index: i32): i32;

/** Copies `bytes` of a part, from its byte `offset` on. */
export declare function readPart(index: i32, offset: i32, to: usize, bytes: i32): void;

/**
 * Reads one double of a part atomically, since another thread may be writing it: see `MixerValue`
 * in song/protocol.ts.
 */
export declare function partWord(index: i32, word: i32): f64;
