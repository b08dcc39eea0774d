import { fromArray, host, isVariant, type Value, type Variant, VariantType } from "../../binding";
import { fileSystem } from "../sound/library";

/** The first of the files that are being dragged, if it is a patch. */
function draggedPatch(data: Value): string | undefined {
  const files = isVariant(data, VariantType.Dictionary) ? data.get("files") : undefined;
  const [path] = isVariant(files) ? fromArray(files) : [];
  return typeof path === "string" && fileSystem().call("get_file_type", path) === "SynthPatch"
    ? path
    : undefined;
}

/** Lets a patch's file be dropped on a control. */
export function acceptPatches(widget: Variant, onDropped: (path: string) => void): void {
  const canDrop = host.callable(
    widget,
    (_at: Variant, data: Value) => draggedPatch(data) !== undefined,
  );
  const drop = host.callable(widget, (_at: Variant, data: Value) =>
    onDropped(draggedPatch(data) as string),
  );
  widget.call("set_drag_forwarding", host.construct(VariantType.Callable), canDrop, drop);
}
