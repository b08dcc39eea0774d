// What the engine asks of its host: native/engine/engine.c, or local-engine.ts under Node.

import type { Report } from "./protocol";

export declare function report(kind: Report, seconds: f64, note: f64): void;

/** During `takeOver`: copies bytes from the memory of the engine that is being replaced. */
export declare function inherit(to: usize, from: usize, bytes: usize): void;
