// Controls in the editor's theme and at its scale.

import {
  fromArray,
  host,
  instantiate,
  singleton,
  type Value,
  type Variant,
  VariantType,
} from "../../binding";

export const EXPAND = 3;
export const FILL_BOTH = { size_flags_horizontal: EXPAND, size_flags_vertical: EXPAND };
export const [MOUSE_PASS, MOUSE_IGNORE] = [1, 2];
export const FOCUS_CLICK = 1;
export const TRIM_ELLIPSIS = 3;
export const SCROLL_DISABLED = 0;
export const WRAPPED = { autowrap_mode: 3, size_flags_horizontal: EXPAND };

export function editor(): Variant {
  return singleton("EditorInterface");
}

export function inspected(): Variant | null {
  return editor().call<Variant>("get_inspector").call("get_edited_object");
}

let progressDialog: Variant | undefined;

/** Whether this is one of the frames that Godot runs in the middle of a save or an import. */
export function isEditorBusy(): boolean {
  const root = editor().call<Variant>("get_base_control").call<Variant>("get_window");
  progressDialog ??= fromArray(
    root.call("find_children", "*", "ProgressDialog", true, false),
  )[0] as Variant;
  return progressDialog?.call<boolean>("is_visible") ?? false;
}

export function scaled(pixels: number): number {
  return pixels * editor().call<number>("get_editor_scale");
}

export function themeColor(name: string, alpha = 1): Variant {
  const color = editor().call<Variant>("get_editor_theme").call("get_color", name, "Editor");
  return host.construct(VariantType.Color, color, alpha);
}

export function vector(x: number, y: number): Variant {
  return host.construct(VariantType.Vector2, x, y);
}

export function rectangle(x: number, y: number, width: number, height: number): Variant {
  return host.construct(VariantType.Rect2, x, y, width, height);
}

export function sizeOf(control: Variant): [width: number, height: number] {
  return pointOf(control.get("size"));
}

export function on(
  object: Variant,
  signal: string,
  handler: (...values: never[]) => unknown,
): void {
  object.call("connect", signal, host.callable(object, handler));
}

export function control(
  className: string,
  properties: Record<string, Value>,
  ...children: Variant[]
): Variant {
  const made = instantiate(className);
  for (const [name, value] of Object.entries(properties)) made.call("set", name, value);
  for (const child of children) made.call("add_child", child);
  return made;
}

export function label(text: string, properties: Record<string, Value> = {}): Variant {
  return control("Label", { text, ...properties });
}

export function row(...children: Variant[]): Variant {
  return control("HBoxContainer", {}, ...children);
}

export function icon(name: string): Variant {
  return editor().call<Variant>("get_editor_theme").call("get_icon", name, "EditorIcons");
}

export interface ButtonLook {
  readonly text?: string;
  /** The name of one of the editor's icons. */
  readonly icon?: string;
  readonly tooltip: string;
}

export function button(name: string, look: ButtonLook, onPressed: () => void): Variant {
  const made = control("Button", {
    name,
    text: look.text ?? "",
    tooltip_text: look.tooltip,
    theme_type_variation: look.icon ? "FlatButton" : "",
  });
  let shownId = 0n;
  // Setting an icon emits theme_changed too, so an unchanged icon is not set again.
  on(made, "theme_changed", () => {
    const found = look.icon ? icon(look.icon) : undefined;
    if (!found || found.objectId() === shownId) return;
    shownId = found.objectId();
    made.call("set_button_icon", found);
  });
  on(made, "pressed", onPressed);
  return made;
}

export function toggle(
  name: string,
  look: ButtonLook,
  isOn: boolean,
  onToggled: (isOn: boolean) => void,
): Variant {
  const made = button(name, look, () => {});
  made.call("set_toggle_mode", true);
  made.call("set_pressed_no_signal", isOn);
  on(made, "toggled", onToggled);
  return made;
}

/** `properties` are those of an EditorSpinSlider. Its `name` is also its label. */
export function slider(
  properties: Record<string, Value>,
  onChanged: (value: number) => void,
): Variant {
  const made = control("EditorSpinSlider", {
    label: properties.name,
    size_flags_horizontal: EXPAND,
    ...properties,
  });
  on(made, "value_changed", onChanged);
  return made;
}

export function menu(
  name: string,
  tooltip: string,
  items: readonly string[],
  onChosen: (index: number) => void,
): Variant {
  const made = control("OptionButton", { name, tooltip_text: tooltip, fit_to_longest_item: false });
  for (const item of items) made.call("add_item", item);
  on(made, "item_selected", onChosen);
  return made;
}

export function clearChildren(parent: Variant): void {
  for (const child of fromArray(parent.call("get_children")) as Variant[]) {
    parent.call("remove_child", child);
    child.call("queue_free");
  }
}

export function isDarkTheme(): boolean {
  return themeColor("mono_color").get<number>("r") > 0.5;
}

/** Steps of this much put each track's hue far from the last ones. */
const HUE_STEP = 0.382;

export function trackColor(index: number, alpha = 1): Variant {
  const [saturation, value] = isDarkTheme() ? [0.55, 1] : [0.85, 0.7];
  return host
    .construct(VariantType.Color)
    .call("from_hsv", (0.58 + index * HUE_STEP) % 1, saturation, value, alpha);
}

export function pointOf(position: Variant): [x: number, y: number] {
  return [position.get("x"), position.get("y")];
}

export function isLeftButton(event: Variant): boolean {
  return (
    event.call<boolean>("is_class", "InputEventMouseButton") && event.get("button_index") === 1
  );
}

export function isShown(widget: Variant): boolean {
  return widget.call("is_visible_in_tree");
}

export function toast(message: string, isError = false): void {
  editor()
    .call<Variant>("get_editor_toaster")
    .call("push_toast", message, isError ? 2 : 0);
}

/** Returns the wall clock's time in seconds. */
export function now(): number {
  return singleton("Time").call<number>("get_ticks_usec") / 1e6;
}

export enum Align {
  Left,
  Centre,
  Right,
}

function captionFont(canvas: Variant): [font: Variant, size: number] {
  const size = canvas.call<number>("get_theme_font_size", "font_size", "Label");
  return [canvas.call("get_theme_font", "font", "Label"), Math.round(0.8 * size)];
}

/** Returns a caption's width in pixels. */
export function captionWidth(canvas: Variant, text: string): number {
  const [font, size] = captionFont(canvas);
  return pointOf(font.call("get_string_size", text, 0, -1, size))[0];
}

/** Small text, with its baseline at `y`. */
export function drawCaption(
  canvas: Variant,
  text: string,
  x: number,
  y: number,
  color: Variant,
  align = Align.Left,
): void {
  const [font, size] = captionFont(canvas);
  const width = captionWidth(canvas, text);
  canvas.call("draw_string", font, vector(x - (align * width) / 2, y), text, 0, -1, size, color);
}
