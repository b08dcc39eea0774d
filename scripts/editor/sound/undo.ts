import type { Value, Variant } from "../../binding";
import { editor } from "../widgets/controls";

const METADATA = "metadata/";

export type Values = Record<string, Value>;

export interface Step {
  readonly title: string;
  readonly object: Variant;
  readonly values: Values;
  /** Where they are not the ones that the object has now. */
  readonly oldValues?: Values;
  /** Whose history it goes into, if not the object's. */
  readonly context?: Variant;
  /** For a slider: steps of one title that follow quickly are undone together. */
  readonly merges?: boolean;
  /** For a sound that no scene or file has. */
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
      // Set as a property, null would stay in the scene.
      if (name.startsWith(METADATA))
        manager.call(`add_${way}_method`, object, "set_meta", name.slice(METADATA.length), value);
      else manager.call(`add_${way}_property`, object, name, value);
    }
  };
  add("do", values);
  add("undo", oldValues ?? valuesOf(object, Object.keys(values)));
  manager.call("commit_action");
}
