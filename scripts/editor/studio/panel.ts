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

/** The bottom panel's root control, which receives all input. */
@godotClass({ name: "TimbrelPanel", base: "VBoxContainer", ...HIDDEN })
export class Panel extends GodotObject {
  /** The studio is only made when the panel is first shown. */
  studio: Studio | undefined;

  @virtual({ arguments: [argument("event", object("InputEvent"))] })
  _input(event: Variant): void {
    const isPlayable =
      isInstanceOf(event, "InputEventKey") || isInstanceOf(event, "InputEventMIDI");
    if (isPlayable && this.self.call("is_visible_in_tree")) this.studio?.handle(event);
  }

  protected override onNotification(what: Notification): void {
    if (what === Notification.WindowFocusOut) this.studio?.keys.liftAll();
  }
}
