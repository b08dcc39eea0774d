import type { Value, Variant } from "../../binding";
import { editor } from "../widgets/controls";

const METADATA = "metadata/";

export type Values = Record<string, Value>;

export interface Step {
  readonly title: string;
  readonly object: Variant;
  readonly values: Values;
  /** The values to restore on undo, if they are not the object's present ones. */
  readonly oldValues?: Values;
  /** The object whose undo history gets the step, if that is not the edited object. */
  readonly context?: Variant;
  /**
   * Whether steps with the same title that follow quickly are undone together, as a slider needs.
   */
  readonly merges?: boolean;
  /** Whether the sound belongs to no scene or file, so that none is marked as unsaved. */
  readonly isLoose?: boolean;
}

export function undoManager(): Variant {
  return editor().call("get_editor_undo_redo");
}

export function valuesOf(object: Variant, names: readonly string[]): Values {
  return Object.fromEntries(names.map((name) => [name, object.get(name) ?? null]));
}

export function commit({
  title,
  object,
  values,
  oldValues,
  context = object,
  merges = false,
  isLoose = false,
}: Step): void {
  const manager = undoManager();
  manager.call("create_action", title, Number(merges), context, false, !isLoose);
  manager.call("force_fixed_history");
  const add = (way: "do" | "undo", given: Values): void => {
    for (const [name, value] of Object.entries(given)) {
      // Metadata is set with set_meta(), since setting it to null as a property would leave it in
      // the scene.
      if (name.startsWith(METADATA))
        manager.call(`add_${way}_method`, object, "set_meta", name.slice(METADATA.length), value);
      else manager.call(`add_${way}_property`, object, name, value);
    }
  };
  add("do", values);
  add("undo", oldValues ?? valuesOf(object, Object.keys(values)));
  manager.call("commit_action");
}
