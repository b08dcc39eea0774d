import { defer, fromArray, isInstanceOf, type Variant } from "../../binding";
import { editor, FOCUS_CLICK } from "../widgets/controls";

/** The control that acts on a page's keys, and the input actions that it takes. */
export interface KeyTarget {
  readonly canvas: Variant;
  readonly actions: readonly string[];
}

/**
 * Keeps keys with the panel while the user works in it. The Scene dock takes any key that the
 * focused control leaves, so Ctrl+X on a slider would cut the selected node.
 */
export class Shortcuts {
  private hasFocus = false;
  private readonly settings = editor().call<Variant>("get_editor_settings");
  private readonly sceneShortcuts = fromArray(this.settings.call("get_shortcut_list")).filter(
    (path) => (path as string).startsWith("scene_tree/"),
  );

  constructor(private readonly panel: Variant) {
    panel.call("set_focus_mode", FOCUS_CLICK);
  }

  /** Whether the focus is in the panel, and not in a text field there. */
  takesKeys(): boolean {
    const focused = this.viewport().call<Variant | null>("gui_get_focus_owner");
    return (
      this.contains(focused) &&
      !isInstanceOf(focused, "LineEdit") &&
      !isInstanceOf(focused, "TextEdit")
    );
  }

  /** Call this when a mouse button goes down. A label or a ruler takes no focus by itself. */
  noteClick(): void {
    this.hasFocus = this.contains(this.viewport().call("gui_get_hovered_control"));
    if (!this.hasFocus) return;
    defer(this.panel, () => {
      if (!this.contains(this.viewport().call("gui_get_focus_owner")))
        this.panel.call("grab_focus");
    });
  }

  /** This is called each frame. A list that is rebuilt frees the control that had the focus. */
  update(): void {
    const focused = this.viewport().call<Variant | null>("gui_get_focus_owner");
    if (focused) this.hasFocus = this.contains(focused);
    else if (this.hasFocus) this.panel.call("grab_focus");
  }

  /** Sends a key on to the page's canvas if that takes it. Returns whether the key must be dropped. */
  route(event: Variant, target: KeyTarget | undefined): boolean {
    // Enter renames a node on macOS, but Godot leaves it to a focused button.
    const isOfScene =
      !event.call("is_action", "ui_accept", true) &&
      this.sceneShortcuts.some((path) => this.settings.call("is_shortcut", path, event));
    // A near match, such as Ctrl+Shift+A for Ctrl+A, must not let one of the scene's keys through.
    const isOfPage = (name: string): boolean =>
      event.call("is_action_pressed", name, true, isOfScene);
    if (!target?.canvas.call("is_visible_in_tree") || !target.actions.some(isOfPage))
      return isOfScene;
    target.canvas.call("grab_focus");
    return false;
  }

  private contains(widget: Variant | null): boolean {
    const { panel } = this;
    return (
      !!widget && (widget.objectId() === panel.objectId() || panel.call("is_ancestor_of", widget))
    );
  }

  private viewport(): Variant {
    return this.panel.call("get_viewport");
  }
}
