// Steps of the undo history that run code, for changes that no property can hold.

import { GodotObject, godotClass, host, method, type Variant } from "../../binding";
import { HIDDEN } from "../declarations";
import { undoManager } from "./undo";

export interface Reversible {
  readonly title: string;
  readonly redo: () => void;
  readonly undo: () => void;
  /**
   * Whether steps with the same title that follow quickly are undone together, as a slider needs.
   */
  readonly merges?: boolean;
  /** Whether the change has already been made, as after a drag or a recording. */
  readonly isDone?: boolean;
}

@godotClass({ name: "TimbrelAction", base: "RefCounted", ...HIDDEN })
class Action extends GodotObject {
  work: () => void = () => {};

  @method({ help: "" })
  run(): void {
    this.work();
  }
}

function actionOf(work: () => void): Variant {
  const action = host.create("TimbrelAction");
  (Action.of(action) as Action).work = work;
  return action;
}

/**
 * Adds a step to the undo history of `context`. With `isLoose`, no scene or file is marked as
 * unsaved.
 */
export function commitReversible(step: Reversible, context: Variant, isLoose: boolean): void {
  const manager = undoManager();
  manager.call("create_action", step.title, Number(step.merges ?? false), context, false, !isLoose);
  manager.call("force_fixed_history");
  manager.call("add_do_method", actionOf(step.redo), "run");
  manager.call("add_undo_method", actionOf(step.undo), "run");
  manager.call("commit_action", !step.isDone);
}
