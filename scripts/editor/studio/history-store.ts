// Stores the sketch and its history between runs of the editor. The files lie with the editor's own
// state for the project, which is neither under version control nor exported.

import { CacheMode, callStatic, loadResource, singleton, type Variant } from "../../binding";
import { EditedSound } from "../sound/edited-sound";
import { editor, toast } from "../widgets/controls";
import type { KnownOrigin } from "./origins";

const WRITE = 2;

export interface StoredEntry {
  /** The id is the name of the sound's file. */
  readonly id: number;
  readonly origin: KnownOrigin;
}

export interface HistoryIndex {
  readonly entries: readonly StoredEntry[];
  readonly place: number;
  readonly sketchOrigin?: KnownOrigin;
}

/** The path is absolute, since the editor takes any file that is saved under res:// for the user's. */
export function pathOf(name: string): string {
  const folder = editor().call<Variant>("get_editor_paths").call("get_project_settings_dir");
  return singleton("ProjectSettings").call("globalize_path", `${folder}/timbrel_sketches/${name}`);
}

export function makeFolder(): void {
  callStatic("DirAccess", "make_dir_recursive_absolute", pathOf(""));
}

/** Each sound has a file of its own, so one whose sample has been deleted takes no other with it. */
export function writeSound(name: number | "sketch", sound: EditedSound): void {
  makeFolder();
  const error = singleton("ResourceSaver").call("save", sound.copy().object, pathOf(`${name}.res`));
  if (error !== 0) toast(`The sketch cannot be kept for the next start (error ${error}).`, true);
}

export function readSound(name: number | "sketch"): EditedSound | undefined {
  return EditedSound.of(loadResource(pathOf(`${name}.res`), CacheMode.Ignore))?.copy();
}

export function removeSound(id: number): void {
  callStatic("DirAccess", "remove_absolute", pathOf(`${id}.res`));
}

export function writeIndex(index: HistoryIndex): void {
  makeFolder();
  const file = callStatic<Variant | null>("FileAccess", "open", pathOf("index.json"), WRITE);
  file?.call("store_string", JSON.stringify(index));
  file?.call("close");
}

/** Reads the index. One that is missing or damaged counts as empty. */
export function readIndex(): HistoryIndex {
  try {
    const path = pathOf("index.json");
    const hasFile = callStatic("FileAccess", "file_exists", path);
    const index = JSON.parse(hasFile ? callStatic("FileAccess", "get_file_as_string", path) : "");
    const entries = (index.entries as StoredEntry[]).filter(({ id, origin }) => id && origin.title);
    return { ...index, entries, place: Math.min(index.place | 0, entries.length - 1) };
  } catch {
    return { entries: [], place: -1 };
  }
}
