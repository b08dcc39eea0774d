import {
  addonFolder,
  fromArray,
  GodotObject,
  SHIPPED_FOLDERS,
  singleton,
  type Variant,
} from "../../binding";
import type { ResourceHolder } from "../../nodes/resource-cycles";
import { editor } from "../widgets/controls";

function resourcesIn(resource: Variant): readonly (Variant | null)[] {
  const layers = resource.call("is_class", "AudioStreamSynchronized");
  if (!layers)
    return (
      (GodotObject.of(resource) as Partial<ResourceHolder> | undefined)?.heldResources?.() ?? []
    );
  return Array.from({ length: resource.get<number>("stream_count") }, (_, i) =>
    resource.call<Variant | null>("get_sync_stream", i),
  );
}

/**
 * Godot marks a resource with sub-resources as edited once it is loaded, and would write its file
 * again. This undoes that.
 */
export function markUnedited(resource: Variant): void {
  editor().call("set_object_edited", resource, false);
  for (const inner of resourcesIn(resource)) if (inner?.call("is_built_in")) markUnedited(inner);
}

function filesUnder(folder: string): string[] {
  const names = fromArray(singleton("ResourceLoader").call("list_directory", folder)) as string[];
  return names.flatMap((name) => (name.endsWith("/") ? filesUnder(folder + name) : folder + name));
}

let shippedFiles: string[] | undefined;

/** Keeps the editor's next save from writing to the addon's presets, banks and effects. */
export function markPresetsUnedited(): void {
  shippedFiles ??= SHIPPED_FOLDERS.flatMap((name) => filesUnder(`${addonFolder()}/${name}/`));
  for (const path of shippedFiles) {
    const resource = singleton("ResourceLoader").call<Variant | null>("get_cached_ref", path);
    if (resource) markUnedited(resource);
  }
}
