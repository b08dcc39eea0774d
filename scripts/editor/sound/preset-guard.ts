import { GodotObject, isAlive, isShipped, type Variant } from "../../binding";
import { editor } from "../widgets/controls";

const inspected = new Map<bigint, Variant>();

/** Godot takes a resource that has only been looked at for edited, and would write its file anew. */
export function guardIfShipped(object: Variant): void {
  if (!object.call("is_class", "Resource") || !isShipped(object)) return;
  inspected.set(object.objectId(), (GodotObject.of(object) as GodotObject).self);
}

/** Call just before the editor saves. */
export function markPresetsUnedited(): void {
  if (!editor().call("has_method", "set_object_edited")) return;
  for (const resource of [...inspected.values()].filter(isAlive))
    editor().call("set_object_edited", resource, false);
}
