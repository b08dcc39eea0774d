// Writing a sound to the project.

import { addonFolder, callStatic, host, singleton, toBuffer, type Variant } from "../../binding";
import { editor, toast } from "../widgets/controls";
import { fileSystem, loadPatch } from "./library";
import type { Subject } from "./subject";

/** Of 32,768: about -70 dB. */
const SILENT_SAMPLE = 10;

/** Beside the open scene, and not that of a file which exists. */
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
function save(path: string, write: () => number): boolean {
  if (path.startsWith(`${addonFolder()}/`)) {
    toast("An update of the addon would replace a file in its folder. Choose another one.", true);
    return false;
  }
  const error = write();
  toast(error === 0 ? `Saved ${path}` : `Could not save ${path} (error ${error}).`, error !== 0);
  fileSystem().callOnLeaving("scan");
  return error === 0;
}

/** A patch that is replaced stays the same resource, so all that play it get the new sound. */
export function savePatch(subject: Subject, path: string): boolean {
  return save(path, () => {
    const copy = subject.copy();
    const old = loadPatch(path);
    if (old?.isPatch)
      for (const [name, value] of Object.entries(copy.valuesFor(old)))
        old.object.call("set", name, value);
    return singleton("ResourceSaver").call("save", (old ?? copy).object, path);
  });
}

export function exportWav(subject: Subject, path: string): void {
  const wav = subject.toPatch().call<Variant | null>("bake");
  if (!wav) return;
  const samples = new Int16Array(toBuffer(wav.get("data")));
  const frames = (samples.findLastIndex((sample) => Math.abs(sample) > SILENT_SAMPLE) >> 1) + 1;
  wav.call("set_data", host.packBytes(samples.slice(0, 2 * Math.max(frames, 1)).buffer));
  save(path, () => wav.call("save_to_wav", path));
}
