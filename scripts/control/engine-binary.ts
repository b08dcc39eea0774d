// In the npm package, the build replaces this module with one that holds the bytes.

import { readFileSync } from "node:fs";

export const ENGINE_FILE = new URL("../../build/engine.wasm", import.meta.url);

/** The engine as WebAssembly. */
export function engineBinary(): Buffer<ArrayBuffer> {
  return readFileSync(ENGINE_FILE);
}
