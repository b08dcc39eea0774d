import { singleton, type Variant } from "../../binding";
import { editor, now, rectangle, scaled, themeColor, vector } from "../widgets/controls";

const REDRAW_SECONDS = 0.25;
const [WIDTH, HEIGHT, MARGIN] = [460, 72, 14];
const TOPMOST_Z = 4096;

/**
 * Progress for work that holds up the editor. Godot lends its own dialog to no extension, and controls
 * are not drawn until the work is over, so this draws through the rendering server.
 */
export class ProgressBar {
  private item: Variant | undefined;
  private nextSeconds = now() + REDRAW_SECONDS;

  constructor(private readonly title: string) {}

  /** Shows the progress, from 0 to 1. Nothing is shown for work that finishes quickly. */
  show(share: number): void {
    if (now() < this.nextSeconds) return;
    const base = editor().call<Variant | null>("get_base_control");
    if (!base?.call("is_inside_tree") || singleton("DisplayServer").call("get_name") === "headless")
      return;
    const server = singleton("RenderingServer");
    if (!this.item) {
      this.item = server.call<Variant>("canvas_item_create");
      server.call("canvas_item_set_parent", this.item, base.call("get_canvas_item"));
      server.call("canvas_item_set_z_index", this.item, TOPMOST_Z);
    }
    this.draw(this.item, base, share);
    server.call("force_draw");
    this.nextSeconds = now() + REDRAW_SECONDS;
  }

  close(): void {
    if (this.item) singleton("RenderingServer").call("free_rid", this.item);
  }

  /**
   * The bar is drawn above the middle of the window, where Godot's own dialog does not cover it.
   */
  private draw(item: Variant, base: Variant, share: number): void {
    const server = singleton("RenderingServer");
    const size = base.call<Variant>("get_size");
    const [width, height, margin] = [WIDTH, HEIGHT, MARGIN].map(scaled);
    const [x, y] = [(size.get<number>("x") - width) / 2, size.get<number>("y") / 4];
    const bar = (part: number): Variant =>
      rectangle(x + margin, y + height - 2 * margin, part * (width - 2 * margin), margin);
    server.call("canvas_item_clear", item);
    server.call(
      "canvas_item_add_rect",
      item,
      rectangle(x, y, width, height),
      themeColor("dark_color_3"),
    );
    server.call("canvas_item_add_rect", item, bar(1), themeColor("base_color"));
    server.call("canvas_item_add_rect", item, bar(share), themeColor("accent_color"));
    const text = `${this.title}: ${Math.floor(100 * share)}%`;
    const fontSize = base.call("get_theme_default_font_size");
    base
      .call<Variant>("get_theme_default_font")
      .call(
        "draw_string",
        item,
        vector(x + margin, y + 2 * margin),
        text,
        0,
        width - 2 * margin,
        fontSize,
        themeColor("font_color"),
      );
  }
}
