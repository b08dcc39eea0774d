// The npm package has the bytes in place of this file.

import { readFileSync } from "node:fs";

export const ENGINE_FILE = new URL("../../build/engine.wasm", import.meta.url);

/** The engine as WebAssembly. */
export function engineBinary(): Buffer<ArrayBuffer> {
  return readFileSync(ENGINE_FILE);
}
