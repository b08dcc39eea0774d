// What the build prepares for the code to read. The bundles have it in place of this file.

import { readFileSync } from "node:fs";

export const ASSETS_FILE = new URL("../build/assets.json", import.meta.url);

/** tools/build/assets.ts says what each one is. */
export function asset(name: string): string {
  return JSON.parse(readFileSync(ASSETS_FILE, "utf8"))[name];
}
