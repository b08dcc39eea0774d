// Steps of the editor's undo history.

import { GodotObject, godotClass, host, method, type Value, type Variant } from "../../binding";
import { HIDDEN } from "../declarations";
import { editor } from "../widgets/controls";

const METADATA = "metadata/";

export type Values = Record<string, Value>;

/** New values for an object's properties, in order. Godot also sends these to a running game. */
export interface PropertyChange {
  readonly object: Variant;
  readonly values: Values;
  /** The values to restore on undo, if they are not the object's present ones. */
  readonly oldValues?: Values;
}

/** A change that no property can hold. */
interface CodeChange {
  readonly redo: () => void;
  readonly undo: () => void;
}

export type Change = PropertyChange | CodeChange;

export type Step = Change & {
  readonly title: string;
  /** Whether steps with the same title that follow quickly are undone together, as a slider needs. */
  readonly merges?: boolean;
  /** Whether the change has already been made, as after a drag or a recording. */
  readonly isDone?: boolean;
};

interface Options {
  /** Whether what changes belongs to no scene or file, so that none is marked as unsaved. */
  readonly isLoose?: boolean;
  /** This runs whenever the step has been made, undone or redone. */
  readonly onChanged?: () => void;
}

@godotClass({ name: "TimbrelAction", base: "RefCounted", ...HIDDEN })
class Action extends GodotObject {
  work: () => void = () => {};

  @method({ help: "" })
  run(): void {
    this.work();
  }
}

export function undoManager(): Variant {
  return editor().call("get_editor_undo_redo");
}

export function valuesOf(object: Variant, names: readonly string[]): Values {
  return Object.fromEntries(names.map((name) => [name, object.get(name) ?? null]));
}

type Way = "do" | "undo";

function addCode(way: Way, work: () => void): void {
  const action = host.create("TimbrelAction");
  (Action.of(action) as Action).work = work;
  undoManager().call(`add_${way}_method`, action, "run");
}

function addValues(way: Way, object: Variant, values: Values): void {
  for (const [name, value] of Object.entries(values)) {
    // Setting metadata to null as a property would leave it in the scene, and set_meta() does not.
    const meta = name.startsWith(METADATA) && name.slice(METADATA.length);
    if (meta) undoManager().call(`add_${way}_method`, object, "set_meta", meta, value);
    else undoManager().call(`add_${way}_property`, object, name, value);
  }
}

/** Makes a step, and adds it to the undo history of the scene or file that `context` belongs to. */
export function commit(step: Step, context: Variant, { isLoose, onChanged }: Options = {}): void {
  const manager = undoManager();
  manager.call("create_action", step.title, Number(step.merges ?? false), context, false, !isLoose);
  manager.call("force_fixed_history");
  if ("values" in step) {
    const { object, values, oldValues = valuesOf(object, Object.keys(values)) } = step;
    addValues("do", object, values);
    addValues("undo", object, oldValues);
  } else {
    addCode("do", step.redo);
    addCode("undo", step.undo);
  }
  if (onChanged) for (const way of ["do", "undo"] as const) addCode(way, onChanged);
  manager.call("commit_action", !step.isDone);
  if (step.isDone) onChanged?.();
}
