// A game loads the extensions that a list names. Godot exports that list with only the extensions
// that are among the exported files, and a scene does not depend on the extension of its nodes.

import {
  callStatic,
  extensionFile,
  fromArray,
  host,
  singleton,
  type Variant,
  VariantType,
} from "../../binding";

/** These are the values of EditorExportPreset.ExportFilter. */
enum ExportFilter {
  SelectedScenes = 1,
  SelectedResources = 2,
}

export function extensionListPath(): string {
  const isHidden = singleton("ProjectSettings").call(
    "get_setting",
    "application/config/use_hidden_project_data_directory",
  );
  return `res://${isHidden ? "." : ""}godot/extension_list.cfg`;
}

/** Matches a path against a preset's comma-separated patterns, in the way that Godot does. */
function matches(path: string, patterns: string): boolean {
  return [path, path.replace("res://", "")].some((spelling) =>
    patterns
      .split(",")
      .some((pattern) =>
        host.construct(VariantType.String, spelling).call("matchn", pattern.trim()),
      ),
  );
}

/**
 * Returns all extensions that the game should load, Timbrel first, if the preset exports a
 * selection that lacks Timbrel. Returns undefined if Godot exports Timbrel itself, or the preset
 * excludes it on purpose.
 */
export function completedExtensionList(preset: Variant): string[] | undefined {
  const filter = preset.call<number>("get_export_filter");
  if (filter !== ExportFilter.SelectedScenes && filter !== ExportFilter.SelectedResources)
    return undefined;
  const isExcluded = (path: string): boolean => matches(path, preset.call("get_exclude_filter"));
  const isSelected = (path: string): boolean =>
    (filter === ExportFilter.SelectedResources && preset.call<boolean>("has_export_file", path)) ||
    matches(path, preset.call("get_include_filter"));
  if (isSelected(extensionFile()) || isExcluded(extensionFile())) return undefined;
  const loaded = fromArray(singleton("GDExtensionManager").call("get_loaded_extensions"));
  const others = (loaded as string[]).filter((path) => isSelected(path) && !isExcluded(path));
  return [extensionFile(), ...others];
}

/**
 * Keeps Godot from exporting a list of its own, which would take the place of the completed one.
 * Returns a function that undoes this. After a crash, the editor writes the list anew as it starts.
 */
export function hideExtensionList(): () => void {
  const [shown, hidden] = [extensionListPath(), `${extensionListPath()}.exporting`];
  callStatic("DirAccess", "rename_absolute", shown, hidden);
  return () => callStatic("DirAccess", "rename_absolute", hidden, shown);
}
