// What the panel does to the project.

import { addonFolder, callStatic, fromArray, singleton, type Variant } from "../binding";
import { editor } from "./controls";
import { SOUND_NAMES, Subject } from "./subject";

const CACHE_MODE_IGNORE = 0;
const MERGE_DISABLE = 0;
const SEVERITY_INFO = 0;
const SEVERITY_ERROR = 2;

let categories: Map<string, string[]> | undefined;

/** The presets' names, by category. Reading the files as text spares building a hundred patches. */
export function presetsByCategory(): Map<string, string[]> {
  if (categories) return categories;
  const folder = `${addonFolder()}/presets`;
  const files = fromArray(singleton("ResourceLoader").call("list_directory", folder)) as string[];
  const found = new Map<string, string[]>();
  for (const file of files.filter((each) => each.endsWith(".tres"))) {
    const text = callStatic<string>("FileAccess", "get_file_as_string", `${folder}/${file}`);
    const category = /^metadata\/category = "(.*)"/m.exec(text)?.[1] ?? "Other";
    found.set(category, [...(found.get(category) ?? []), file.slice(0, -".tres".length)]);
  }
  categories = new Map([...found].sort(([a], [b]) => (a < b ? -1 : 1)));
  return categories;
}

/** One step to undo. */
export function applyPreset(subject: Subject, name: string): void {
  const { object, isPatch } = subject;
  // A copy of its own, so that the scene shares no graph with the preset's file.
  const path = `${addonFolder()}/presets/${name}.tres`;
  const preset = singleton("ResourceLoader").call<Variant | null>(
    "load",
    path,
    "",
    CACHE_MODE_IGNORE,
  );
  if (!preset) return;
  preset.call("set_graph", preset.get<Variant | null>("graph")?.call("duplicate"));
  const history = editor().call<Variant>("get_editor_undo_redo");
  history.call("create_action", `Apply preset ${name}`, MERGE_DISABLE, object);
  for (const property of isPatch ? [...SOUND_NAMES, "duration"] : SOUND_NAMES) {
    history.call("add_do_property", object, property, preset.get(property));
    history.call("add_undo_property", object, property, object.get(property));
  }
  for (const line of Subject.of(preset)?.lineNames() ?? [])
    history.call("add_do_property", object, line, preset.get(line));
  for (const line of subject.lineNames())
    history.call("add_undo_property", object, line, object.get(line));
  history.callOnLeaving("commit_action");
}

/** Beside the subject's own file, and never over one that exists. */
function freePath({ object, isPatch }: Subject, extension: string): string {
  const scene = editor()
    .call<Variant | null>("get_edited_scene_root")
    ?.get<string>("scene_file_path");
  const file =
    (isPatch ? object.get<string>("resource_path").split("::")[0] : "") || scene || "res://";
  const isInAddon = file.startsWith(`${addonFolder()}/`);
  const folder = isInAddon ? "res://" : file.slice(0, file.lastIndexOf("/") + 1);
  const title = isPatch ? /([^/]*)\.t?res$/.exec(file)?.[1] : object.get<string>("name");
  const stem = (title ?? "patch")
    .replace(/([a-z])([A-Z])/g, "$1_$2")
    .replace(/[\s\\/:*?"<>|%]+/g, "_");
  for (let count = 1; ; count++) {
    const path = `${folder}${stem.toLowerCase()}${count > 1 ? `_${count}` : ""}.${extension}`;
    if (!callStatic("FileAccess", "file_exists", path)) return path;
  }
}

function tell(path: string, error: number): void {
  const message = error === 0 ? `Saved ${path}` : `Could not save ${path} (error ${error}).`;
  editor()
    .call<Variant>("get_editor_toaster")
    .call("push_toast", message, error ? SEVERITY_ERROR : SEVERITY_INFO);
  editor().call<Variant>("get_resource_filesystem").callOnLeaving("scan");
}

export function saveAsPatch(subject: Subject): void {
  const path = freePath(subject, "tres");
  const patch = subject.toPatch();
  const graph = patch.get<Variant | null>("graph");
  // Saving would otherwise move a scene's built-in graph into the new file.
  if (graph?.call("is_built_in")) patch.call("set_graph", graph.call("duplicate"));
  tell(path, singleton("ResourceSaver").call("save", patch, path));
}

export function exportAsWav(subject: Subject): void {
  const path = freePath(subject, "wav");
  const wav = subject.toPatch().call<Variant | null>("bake");
  if (wav) tell(path, wav.call("save_to_wav", path));
}
