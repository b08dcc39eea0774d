import { singleton, type Variant } from "../../binding";
import { editor } from "../widgets/controls";
import { shippedPresets } from "./library";

/** Godot takes a resource with sub-resources for edited once it is loaded, and would write its file anew. */
export function markPresetsUnedited(): void {
  if (!editor().call("has_method", "set_object_edited")) return;
  for (const { key } of shippedPresets()) {
    const patch = singleton("ResourceLoader").call<Variant | null>("get_cached_ref", key);
    for (const resource of [patch, patch?.get("graph")])
      if (resource) editor().call("set_object_edited", resource, false);
  }
}
