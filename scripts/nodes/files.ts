// Reads and writes files by their Godot paths.

import {
  CacheMode,
  callStatic,
  host,
  isInstanceOf,
  loadConfig,
  loadResource,
  toBuffer,
  type Variant,
} from "../binding";
import { InputError } from "../checks";

enum Access {
  Read = 1,
  Write = 2,
}
const [OK, ERR_FILE_CANT_WRITE] = [0, 13];

/**
 * Whether a file has been written since it was imported, which can happen in a game that is run
 * from the editor.
 */
function hasChangedSinceImport(path: string): boolean {
  if (!callStatic("FileAccess", "file_exists", path)) return false;
  const result = loadConfig(`${path}.import`)?.call<string>("get_value", "remap", "path", "");
  const checksums = result ? loadConfig(result.replace(/\.res$/, ".md5")) : undefined;
  return (
    checksums?.call("get_value", "", "source_md5", "") !== callStatic("FileAccess", "get_md5", path)
  );
}

/**
 * Returns a new copy of the resource that the importer made from a file, which is all that an
 * exported game has of it. Returns undefined if the file is not imported as that class.
 */
export function importedResource(path: string, className: string): Variant | undefined {
  if (hasChangedSinceImport(path)) return undefined;
  const imported = loadResource(path, CacheMode.Ignore);
  if (!isInstanceOf(imported, className)) return undefined;
  imported.call("set_path_cache", "");
  return imported;
}

/** `checkSize` throws for a file that is too large, before any of it is read. */
export function readFile(path: string, checkSize: (bytes: number) => void): Variant {
  const file = callStatic<Variant | null>("FileAccess", "open", path, Access.Read);
  if (!file) throw new InputError("There is no such file, or it cannot be opened.");
  const size = file.call<number>("get_length");
  checkSize(size);
  return file.call("get_buffer", size);
}

/** Copies a PackedByteArray into JavaScript, after checking its size. */
export function checkedBytes(bytes: Variant, checkSize: (bytes: number) => void): Uint8Array {
  checkSize(bytes.call("size"));
  return new Uint8Array(toBuffer(bytes));
}

/** Runs `work`, and adds the file's path to its errors. */
export function namingFile<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${path}: ${error.message}`) : error;
  }
}

/** Returns Godot's error code. */
export function writeBytes(path: string, bytes: Uint8Array): number {
  const file = callStatic<Variant | null>("FileAccess", "open", path, Access.Write);
  if (!file) return callStatic("FileAccess", "get_open_error");
  const isStored = file.call("store_buffer", host.packBytes(bytes.buffer));
  file.call("close");
  return isStored ? OK : ERR_FILE_CANT_WRITE;
}
