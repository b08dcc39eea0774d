import { toVectors, type Variant } from "../binding";
import {
  control,
  drawCaption,
  EXPAND,
  on,
  rectangle,
  scaled,
  sizeOf,
  themeColor,
  vector,
} from "./controls";

/** A captioned curve. */
export class Picture {
  readonly root: Variant;
  private heights: number[] = [];
  private isActive = true;

  constructor(private readonly caption: string) {
    const size = vector(0, scaled(66));
    this.root = control("Control", {
      name: caption,
      custom_minimum_size: size,
      size_flags_horizontal: EXPAND,
    });
    on(this.root, "draw", () => this.draw());
  }

  /** `heights` are from 0 to 1. */
  show(heights: number[], isActive = true): void {
    this.heights = heights;
    this.isActive = isActive;
    this.root.call("queue_redraw");
  }

  private draw(): void {
    const { root, heights } = this;
    const [width, height] = sizeOf(root);
    const margin = scaled(4);
    const top = scaled(20);
    root.call("draw_rect", rectangle(0, 0, width, height), themeColor("mono_color", 0.06));
    drawCaption(root, this.caption, margin, scaled(14), themeColor("font_color", 0.7));
    const points = heights.flatMap((y, i) => [
      margin + ((width - 2 * margin) * i) / (heights.length - 1),
      top + (height - top - margin) * (1 - y),
    ]);
    const color = this.isActive ? themeColor("accent_color") : themeColor("font_color", 0.3);
    root.call("draw_polyline", toVectors(Float32Array.from(points)), color, scaled(1), true);
  }
}
