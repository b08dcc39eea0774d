import {
  argument,
  GodotObject,
  godotClass,
  isInstanceOf,
  Notification,
  object,
  type Variant,
  virtual,
} from "../../binding";
import { HIDDEN } from "../declarations";
import type { Studio } from "./studio";

/** Whether the left, right or middle button has gone down. The higher indices are the wheel's. */
function isClick(event: Variant): boolean {
  return (
    isInstanceOf(event, "InputEventMouseButton") &&
    event.get<boolean>("pressed") &&
    event.get<number>("button_index") <= 3
  );
}

/** The bottom panel's root control, which receives all input. */
@godotClass({ name: "TimbrelPanel", base: "VBoxContainer", ...HIDDEN })
export class Panel extends GodotObject {
  /** The studio is only made when the panel is first shown. */
  studio: Studio | undefined;

  @virtual({ arguments: [argument("event", object("InputEvent"))] })
  _input(event: Variant): void {
    const kind = event.call<string>("get_class");
    if (kind === "InputEventMouseMotion" || !this.self.call("is_visible_in_tree")) return;
    if (kind === "InputEventKey" || kind === "InputEventMIDI") this.studio?.handle(event);
    else if (isClick(event)) this.studio?.shortcuts.noteClick();
  }

  protected override onNotification(what: Notification): void {
    if (what === Notification.WindowFocusOut) this.studio?.keys.liftAll();
  }
}
