import { instantiate, type Variant } from "../../binding";
import { SIGNAL_GROUPS } from "../../graph/signal-types";
import { editor, scaled, themeColor } from "../widgets/controls";
import type { NodeKind } from "./model";

const GROUP_COLORS: Record<string, string> = {
  Sources: "warning_color",
  Controls: "success_color",
  Arithmetic: "font_color",
  Shapers: "accent_color",
  Custom: "accent_color",
};
/** How much of the group's colour each box of a node has. */
const TINTS = { titlebar: 0.3, titlebar_selected: 0.4, panel: 0.05, panel_selected: 0.14 };
const FIELD_BOXES = {
  Label: ["normal"],
  LineEdit: ["normal"],
  Button: ["normal", "hover", "pressed", "hover_pressed"],
};

const themes = new Map<string, Variant>();

/** Copies one of the editor's style boxes, with less room above and below. */
function slimBox(theme: Variant, type: string, name: string, margin: number): Variant {
  const box = editor()
    .call<Variant>("get_editor_theme")
    .call<Variant>("get_stylebox", name, type)
    .call<Variant>("duplicate");
  for (const side of ["top", "bottom"]) box.call("set", `content_margin_${side}`, scaled(margin));
  theme.call("set_stylebox", name, type, box);
  return box;
}

function fill(theme: Variant, color: string): Variant {
  theme.call("set_block_signals", true);
  theme.call("set_constant", "separation", "GraphNode", Math.round(scaled(2)));
  for (const [name, share] of Object.entries(TINTS))
    slimBox(theme, "GraphNode", name, 3).call(
      "set",
      "bg_color",
      themeColor("base_color").call("lerp", themeColor(color), share),
    );
  for (const [type, names] of Object.entries(FIELD_BOXES))
    for (const name of names) slimBox(theme, type, name, 0);
  theme.call("set_block_signals", false);
  return theme;
}

/** Returns a compact theme that is tinted by the signal's group. */
export function nodeTheme(kind: NodeKind): Variant {
  const [group = ""] = Object.entries(SIGNAL_GROUPS).find(([, types]) => kind in types) ?? [];
  const color = GROUP_COLORS[group] ?? "error_color";
  const theme = themes.get(color) ?? fill(instantiate("Theme"), color);
  themes.set(color, theme);
  return theme;
}

/** Rebuilds the nodes' themes after the editor's theme has changed. */
export function renewNodeThemes(): void {
  for (const [color, theme] of themes) fill(theme, color).call("emit_changed");
}
