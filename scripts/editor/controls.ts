// Controls in the editor's theme and at its scale.

import { host, instantiate, singleton, type Value, type Variant, VariantType } from "../binding";

export const EXPAND = 3;

export function editor(): Variant {
  return singleton("EditorInterface");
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
  const size = control.get<Variant>("size");
  return [size.get("x"), size.get("y")];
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

export function iconButton(
  name: string,
  icon: string,
  tooltip: string,
  onPressed: () => void,
): Variant {
  const button = control("Button", {
    name,
    tooltip_text: tooltip,
    theme_type_variation: "FlatButton",
  });
  const findIcon = (): void => {
    const found = editor().call<Variant>("get_editor_theme").call("get_icon", icon, "EditorIcons");
    button.call("set_button_icon", found);
  };
  on(button, "theme_changed", findIcon);
  on(button, "pressed", onPressed);
  return button;
}

/** Small text, with its baseline at `y`. */
export function drawCaption(
  canvas: Variant,
  text: string,
  x: number,
  y: number,
  color: Variant,
): void {
  const font = canvas.call("get_theme_font", "font", "Label");
  const size = Math.round(0.8 * canvas.call<number>("get_theme_font_size", "font_size", "Label"));
  canvas.call("draw_string", font, vector(x, y), text, 0, -1, size, color);
}
