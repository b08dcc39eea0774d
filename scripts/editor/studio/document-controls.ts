// The controls that every page has for its document.

import type { Variant } from "../../binding";
import type { Document } from "../document/document";
import {
  Align,
  button,
  EXPAND,
  label,
  MOUSE_PASS,
  row,
  TRIM_ELLIPSIS,
  themeColor,
  toggle,
} from "../widgets/controls";

/** What an edit will change, and whether that is saved. `prefix` starts the names of the nodes. */
export class TitleLabels {
  readonly title: Variant;
  readonly status: Variant;

  constructor(prefix = "") {
    this.title = label("", {
      name: `${prefix}Title`,
      text_overrun_behavior: TRIM_ELLIPSIS,
      size_flags_horizontal: EXPAND,
      mouse_filter: MOUSE_PASS,
    });
    this.status = label("", { name: `${prefix}SaveStatus` });
  }

  show(title: string, state: string): void {
    const isAtRisk = state === "not saved" || state === "in no file";
    for (const property of ["text", "tooltip_text"]) this.title.call("set", property, title);
    this.status.call("set_text", state);
    this.status.call("set_self_modulate", themeColor(isAtRisk ? "warning_color" : "font_color"));
  }
}

/** The arrows that step through the sketch's history. */
export class HistoryBar {
  readonly root: Variant;
  private readonly back: Variant;
  private readonly forward: Variant;
  private readonly counter = label("", {
    horizontal_alignment: Align.Centre,
    size_flags_horizontal: EXPAND,
  });

  constructor(
    private readonly document: Document,
    prefix = "",
  ) {
    const arrow = (icon: string, place: string, by: number): Variant =>
      button(prefix + icon, { icon, tooltip: `The sketch ${place} this one.` }, () =>
        document.stepHistory(by),
      );
    this.back = arrow("Back", "before", -1);
    this.forward = arrow("Forward", "after", 1);
    this.root = row(this.back, this.counter, this.forward);
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const { place, length } = this.document.history;
    this.counter.call("set_text", length > 0 ? `${place + 1} of ${length}` : "History");
    this.back.call("set_disabled", place <= 0);
    this.forward.call("set_disabled", place >= length - 1);
  }
}

/** The button that switches between the sketch and what is open. */
export class SketchSwitch {
  readonly root: Variant;

  constructor(
    private readonly document: Document,
    prefix = "",
  ) {
    const tooltip = "Switch between the sketch and what is open. Neither is changed.";
    this.root = toggle(`${prefix}Sketch`, { tooltip }, false, (isOn) => document.showSketch(isOn));
  }

  /** `name` is that of what is open, if anything is. */
  update(name: string | undefined): void {
    const isSketch = this.document.isSketch();
    this.root.call("set_visible", name !== undefined);
    this.root.call("set_pressed_no_signal", isSketch);
    this.root.call("set_text", isSketch ? `Back to ${shortName(name)}` : "Show Sketch");
  }
}

/** Drops the scene from a name such as "Player in level.tscn". */
export function shortName(name: string | undefined): string | undefined {
  return name?.replace(/ in .*/, "");
}
