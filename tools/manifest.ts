import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./paths";

interface Manifest {
  readonly version: string;
  readonly devDependencies: Readonly<Record<string, string>>;
}

export const MANIFEST: Manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
