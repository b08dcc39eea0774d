import { toVectors, type Variant } from "../../binding";
import type { Tick } from "./axes";
import {
  Align,
  captionWidth,
  control,
  drawCaption,
  FILL_BOTH,
  MOUSE_IGNORE,
  MOUSE_PASS,
  on,
  rectangle,
  scaled,
  sizeOf,
  themeColor,
  vector,
} from "./controls";

/** Both coordinates run from 0 to 1, with y upwards. */
export type Point = readonly [x: number, y: number];

/** A captioned picture, with axes if it has ticks. */
export class Plot {
  readonly root: Variant;
  caption: string;
  xTicks: readonly Tick[] = [];
  yTicks: readonly Tick[] = [];
  /** The width of the widest label on the vertical axis in pixels, as of the latest drawing. */
  private labelWidth = 0;
  private paint: () => void = () => {};
  private readonly playhead = control("ColorRect", {
    name: "Playhead",
    visible: false,
    mouse_filter: MOUSE_IGNORE,
  });

  constructor(name: string, leastHeight: number) {
    this.caption = name;
    this.root = control(
      "Control",
      {
        name,
        custom_minimum_size: vector(0, scaled(leastHeight)),
        clip_contents: true,
        mouse_filter: MOUSE_PASS,
        ...FILL_BOTH,
      },
      this.playhead,
    );
    on(this.root, "draw", () => this.draw());
  }

  /** `paint` is called whenever the picture has to be drawn. */
  show(paint: () => void): void {
    this.paint = paint;
    this.root.call("queue_redraw");
  }

  /** Moves the playhead. It is hidden at a position outside 0 to 1. */
  setPlayhead(place: number): void {
    const isInside = place >= 0 && place <= 1;
    this.playhead.call("set_visible", isInside);
    if (!isInside) return;
    const [left, top, width, height] = this.area();
    this.playhead.call("set_color", themeColor("warning_color"));
    this.playhead.call("set_position", vector(left + place * width, top));
    this.playhead.call("set_size", vector(scaled(1), height));
  }

  /** Returns the area inside the axes, in pixels. */
  area(): [left: number, top: number, width: number, height: number] {
    const [width, height] = sizeOf(this.root);
    const left =
      this.yTicks.length > 0 ? Math.max(scaled(40), this.labelWidth + scaled(7)) : scaled(4);
    const [top, bottom] = [scaled(19), scaled(this.xTicks.length > 0 ? 15 : 4)];
    return [left, top, Math.max(width - left - scaled(6), 1), Math.max(height - top - bottom, 1)];
  }

  toPixels([x, y]: Point): Point {
    const [left, top, width, height] = this.area();
    return [left + x * width, top + (1 - y) * height];
  }

  fromPixels([x, y]: Point): Point {
    const [left, top, width, height] = this.area();
    return [(x - left) / width, 1 - (y - top) / height];
  }

  /** Draws a curve. `places` holds x and y alternately. */
  drawCurve(places: ArrayLike<number>, color: Variant): void {
    this.root.call("draw_polyline", this.vectorsOf(places), color, scaled(1), true);
  }

  /** Draws a separate line for each pair of points. */
  drawStrokes(places: ArrayLike<number>, color: Variant, thickness: number): void {
    if (places.length > 0)
      this.root.call("draw_multiline", this.vectorsOf(places), color, thickness);
  }

  private vectorsOf(places: ArrayLike<number>): Variant {
    const [left, top, width, height] = this.area();
    const pixels = new Float32Array(places.length);
    for (let i = 0; i < places.length; i += 2) {
      pixels[i] = left + places[i] * width;
      pixels[i + 1] = top + (1 - places[i + 1]) * height;
    }
    return toVectors(pixels);
  }

  private draw(): void {
    const { root } = this;
    this.labelWidth = Math.max(0, ...this.yTicks.map(([, text]) => captionWidth(root, text)));
    const [left, top, width, height] = this.area();
    const ink = themeColor("font_color", 0.75);
    root.call("draw_rect", rectangle(0, 0, ...sizeOf(root)), themeColor("mono_color", 0.06));
    drawCaption(root, this.caption, scaled(4), scaled(13), ink);
    const grid = [
      ...this.xTicks.flatMap(([x]) => [x, 0, x, 1]),
      ...this.yTicks.flatMap(([y]) => [0, y, 1, y]),
    ];
    this.drawStrokes(grid, themeColor("mono_color", 0.12), -1);
    for (const [x, text] of this.xTicks)
      drawCaption(root, text, left + x * width, top + height + scaled(12), ink, Align.Centre);
    for (const [y, text] of this.yTicks)
      drawCaption(
        root,
        text,
        left - scaled(4),
        top + (1 - y) * height + scaled(4),
        ink,
        Align.Right,
      );
    this.paint();
  }
}

/** Turns heights from 0 to 1 into the evenly spaced points of a curve. */
export function spread(heights: readonly number[]): number[] {
  return heights.flatMap((y, i) => [i / (heights.length - 1), y]);
}
