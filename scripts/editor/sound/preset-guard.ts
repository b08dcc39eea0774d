import { singleton, type Variant } from "../../binding";
import { editor } from "../widgets/controls";
import { shippedPresets } from "./library";

/**
 * Godot marks a resource with sub-resources as edited once it is loaded, and would write its file
 * again. This undoes that.
 */
export function markUnedited(patch: Variant): void {
  const graph = patch.get<Variant | null>("graph");
  for (const resource of graph?.call("is_built_in") ? [patch, graph] : [patch])
    editor().call("set_object_edited", resource, false);
}

export function markPresetsUnedited(): void {
  for (const { key } of shippedPresets()) {
    const patch = singleton("ResourceLoader").call<Variant | null>("get_cached_ref", key);
    if (patch) markUnedited(patch);
  }
}
