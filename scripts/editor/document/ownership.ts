// Which file, scene or object a resource belongs to.

import {
  callStatic,
  fromArray,
  isAlive,
  isInstanceOf,
  isShipped,
  isVariant,
  type Variant,
} from "../../binding";
import { SOURCE_SUFFIX } from "../../formats/sound-source";
import { streamProperty } from "../sound/players";
import { editor, inspected } from "../widgets/controls";

export type Holder = readonly [object: Variant, property: string];

export function isSame(a: unknown, b: Variant | null | undefined): boolean {
  return isVariant(a) && a.objectId() !== 0n && a.objectId() === b?.objectId();
}

/** Whether an object has been freed, or is a node that has left the scene that is being edited. */
export function isGone(object: Variant): boolean {
  return !isAlive(object) || (isInstanceOf(object, "Node") && !object.call("is_inside_tree"));
}

/** Whether an object is a resource with a file to itself. */
export function hasFile(object: Variant): boolean {
  return isInstanceOf(object, "Resource") && !object.call("is_built_in");
}

/** Returns the file that a resource was last loaded from or saved in, which may be a scene, or "". */
export function fileOf(object: Variant): string {
  return isInstanceOf(object, "Resource") ? object.call<string>("get_path").split("::")[0] : "";
}

export function fileName(path: string): string {
  return path.replace(/.*\//, "");
}

export function editedScenePath(): string {
  return editor().call<Variant | null>("get_edited_scene_root")?.get("scene_file_path") ?? "";
}

export function isImported(object: Variant): boolean {
  const file = fileOf(object);
  return file !== "" && callStatic<boolean>("FileAccess", "file_exists", `${file}.import`);
}

/** Whether `timbrel build` writes the file. */
export function isBuilt(file: string): boolean {
  const source = file.replace(/\.tres$/, SOURCE_SUFFIX);
  return source !== file && callStatic<boolean>("FileAccess", "file_exists", source);
}

/** Returns why an edit of an object would never be saved, or undefined if it would. */
export function whyReadOnly(object: Variant): string | undefined {
  const file = fileOf(object);
  if (file === "") return undefined;
  if (isShipped(object)) return "came with the addon";
  if (isImported(object)) return "is imported";
  if (isBuilt(file)) return "is built from TypeScript";
  const isInOtherScene = /\.t?scn$/.test(file) && file !== editedScenePath();
  return isInOtherScene ? `belongs to ${fileName(file)}` : undefined;
}

/** Returns `source` if that is a node that plays `resource`, or else the property in the inspector that holds it. */
export function holderOf(resource: Variant, source: Variant): Holder | undefined {
  const property = streamProperty(source);
  if (property) return [source, property];
  if (isSame(resource, inspected())) return undefined;
  const inspector = editor().call<Variant>("get_inspector");
  const fields = inspector.call<Variant>(
    "find_children",
    "*",
    "EditorPropertyResource",
    true,
    false,
  );
  return (fromArray(fields) as Variant[])
    .map(
      (field): Holder => [field.call("get_edited_object"), `${field.call("get_edited_property")}`],
    )
    .find(([object, name]) => {
      // The inspector edits an array through a stand-in, which is neither of these.
      const isSaved = isInstanceOf(object, "Node") || isInstanceOf(object, "Resource");
      return isSaved && isSame(object.get(name), resource) && !whyReadOnly(object);
    });
}
