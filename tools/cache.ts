import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { CACHE } from "./paths";

export function digest(...parts: (string | Uint8Array)[]): string {
  const hash = createHash("sha256");
  for (const part of parts) hash.update(part).update("\0");
  return hash.digest("hex").slice(0, 20);
}

export function filesUnder(folder: string, pattern = /./): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && pattern.test(entry.name))
    .map((entry) => join(entry.parentPath, entry.name))
    .sort();
}

export function digestFiles(paths: readonly string[]): string {
  return digest(...paths.map((path) => readFileSync(path)));
}

/**
 * A file or folder in the cache, which `make` writes if it is not there. It is made under another
 * name, so that an interrupted run leaves nothing that looks finished.
 */
export async function cached(
  name: string,
  make: (draft: string, final: string) => Promise<unknown>,
): Promise<string> {
  const path = join(CACHE, name);
  if (existsSync(path)) return path;
  const draft = join(dirname(path), `draft-${process.pid}-${digest(name)}`);
  mkdirSync(dirname(path), { recursive: true });
  try {
    await make(draft, path);
    if (!existsSync(path)) renameSync(draft, path);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return path;
}

/** Replaces the file rather than writing into it: a running Godot may have the old one mapped. */
export function writeIfChanged(path: string, content: string | Uint8Array): void {
  if (existsSync(path) && readFileSync(path).equals(Buffer.from(content))) return;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.draft`, content);
  renameSync(`${path}.draft`, path);
}
