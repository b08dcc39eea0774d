// Writing a sound to the project.

import { addonFolder, callStatic, host, toBuffer, type Variant } from "../../binding";
import { editor, toast } from "../widgets/controls";
import type { EditedSound } from "./edited-sound";
import { fileSystem } from "./library";

/** A 16-bit sample below this, about -70 dB, counts as silence. */
const SILENT_SAMPLE = 10;
/** The letters "smpl", as a little-endian number. */
const SMPL_ID = 0x6c706d73;
const MIDDLE_C = 60;
const READ_WRITE = 3;

/** Suggests a path beside the open scene that no file has yet. */
export function suggestPath(title: string, extension: string): string {
  const scene =
    editor().call<Variant | null>("get_edited_scene_root")?.get<string>("scene_file_path") ||
    "res://";
  const stem = title
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .replace(/[\s\\/:*?"<>|%]+/g, "_")
    .toLowerCase();
  for (let count = 1; ; count++) {
    const path = `${scene.slice(0, scene.lastIndexOf("/") + 1)}${stem}${count > 1 ? `_${count}` : ""}.${extension}`;
    if (!callStatic("FileAccess", "file_exists", path)) return path;
  }
}

/** `write` returns Godot's error code. Returns whether the file was written. */
export function saveFile(path: string, write: () => number): boolean {
  if (path.startsWith(`${addonFolder()}/`)) {
    toast("An update of the addon would replace a file in its folder. Choose another one.", true);
    return false;
  }
  const error = write();
  toast(error === 0 ? `Saved ${path}` : `Could not save ${path} (error ${error}).`, error !== 0);
  fileSystem().callOnLeaving("scan");
  return error === 0;
}

/** A `smpl` chunk with one forward loop, which Godot's importer and most samplers read. */
function loopChunk(wav: Variant): ArrayBuffer {
  const [rate, begin, end] = ["mix_rate", "loop_begin", "loop_end"].map((name) =>
    wav.get<number>(name),
  );
  const fields = [0, 0, Math.round(1e9 / rate), MIDDLE_C, 0, 0, 0, 1, 0, 0, 0, begin, end, 0, 0];
  return Uint32Array.of(SMPL_ID, 4 * fields.length, ...fields).buffer;
}

/** Saves a WAV with its loop points, which `save_to_wav` leaves out. Returns Godot's error code. */
export function writeWav(wav: Variant, path: string): number {
  const error = wav.call<number>("save_to_wav", path);
  if (error !== 0 || wav.get("loop_mode") === 0) return error;
  const file = callStatic<Variant | null>("FileAccess", "open", path, READ_WRITE);
  if (!file) return callStatic("FileAccess", "get_open_error");
  file.call("seek_end");
  file.call("store_buffer", host.packBytes(loopChunk(wav)));
  const bytes = file.call<number>("get_position");
  // The file's size, less its first eight bytes, follows the word RIFF.
  file.call("seek", 4);
  file.call("store_32", bytes - 8);
  file.call("close");
  return 0;
}

export function exportWav(edited: EditedSound, path: string): void {
  const wav = edited.toPatch().call<Variant | null>("bake");
  if (!wav) return;
  const samples = new Int16Array(toBuffer(wav.get("data")));
  const frames = (samples.findLastIndex((sample) => Math.abs(sample) > SILENT_SAMPLE) >> 1) + 1;
  wav.call("set_data", host.packBytes(samples.slice(0, 2 * Math.max(frames, 1)).buffer));
  saveFile(path, () => wav.call("save_to_wav", path));
}
