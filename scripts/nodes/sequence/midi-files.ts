// MIDI files, by Godot's own paths.

import { callStatic, host, isInstanceOf, singleton, toBuffer, type Variant } from "../../binding";
import { InputError } from "../../checks";
import { checkMidiSize } from "../../formats/midi/messages";

enum Access {
  Read = 1,
  Write = 2,
}
const [OK, ERR_FILE_CANT_WRITE] = [0, 13];

/** An exported game has only what the importer made of a file. Returns a copy of that. */
export function importedInstead(path: string): Variant | undefined {
  const loader = singleton("ResourceLoader");
  if (callStatic("FileAccess", "file_exists", path) || !loader.call("exists", path))
    return undefined;
  const imported = loader.call("load", path);
  return isInstanceOf(imported, "SynthSequence") ? imported.call("duplicate") : undefined;
}

export function checkedBytes(bytes: Variant): Uint8Array {
  checkMidiSize(bytes.call("size"));
  return new Uint8Array(toBuffer(bytes));
}

export function readBytes(path: string): Uint8Array {
  const file = callStatic<Variant | null>("FileAccess", "open", path, Access.Read);
  if (!file) throw new InputError("There is no such file, or it cannot be opened.");
  const size = file.call<number>("get_length");
  checkMidiSize(size);
  return checkedBytes(file.call("get_buffer", size));
}

/** Returns Godot's error code. */
export function writeBytes(path: string, bytes: Uint8Array): number {
  const file = callStatic<Variant | null>("FileAccess", "open", path, Access.Write);
  if (!file) return callStatic("FileAccess", "get_open_error");
  const isStored = file.call("store_buffer", host.packBytes(bytes.buffer));
  file.call("close");
  return isStored ? OK : ERR_FILE_CANT_WRITE;
}
