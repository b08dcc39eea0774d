// Data that the build generates. In the bundles, the build replaces this module with the data
// itself.

import { readFileSync } from "node:fs";

export const ASSETS_FILE = new URL("../build/assets.json", import.meta.url);

/** Returns an asset by its name. tools/build/assets.ts says what each one is. */
export function asset(name: string): string {
  return JSON.parse(readFileSync(ASSETS_FILE, "utf8"))[name];
}
