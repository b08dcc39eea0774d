import type { Variant } from "../../binding";
import {
  Align,
  drawCaption,
  FOCUS_CLICK,
  isLeftButton,
  on,
  pointOf,
  scaled,
  sizeOf,
  themeColor,
  vector,
} from "./controls";
import type { Plot, Point } from "./plot";

const REACH_PIXELS = 14;
const [CURSOR_ARROW, CURSOR_MOVE] = [0, 13];

export type Changes = Record<string, number>;

export interface Handle {
  readonly place: Point;
  /** The name of one of the editor's colours. */
  readonly color: string;
  /** This text is shown while the mouse is over the handle. */
  readonly text: string;
  /** Returns the property values that a point stands for. The point may lie outside the picture. */
  valuesAt(place: Point): Changes;
}

export interface DragTarget {
  /** Applies changes during a drag, with no undo step. */
  drag(changes: Changes): void;
  /** Makes the whole drag one step to undo. */
  drop(): void;
}

/** Points of a plot that can be dragged. */
export class Handles {
  list: readonly Handle[] = [];
  isDragging = false;
  private active = -1;
  /**
   * The offset from the mouse to the dragged handle in pixels, which keeps the handle from jumping
   * to the mouse.
   */
  private grip: Point = [0, 0];

  constructor(
    private readonly plot: Plot,
    private readonly target: DragTarget,
  ) {
    plot.root.call("set_focus_mode", FOCUS_CLICK);
    on(plot.root, "gui_input", (event: Variant) => this.handle(event));
    on(plot.root, "mouse_exited", () => this.isDragging || this.activate(-1));
  }

  /** `legend` is shown in the corner while the mouse is over no handle. */
  draw(legend?: [text: string, color: string]): void {
    const { root } = this.plot;
    const handle = this.list[this.active];
    const [text, textColor] = handle ? [handle.text, handle.color] : (legend ?? []);
    if (text && textColor)
      drawCaption(
        root,
        text,
        sizeOf(root)[0] - scaled(6),
        scaled(13),
        themeColor(textColor),
        Align.Right,
      );
    for (const [index, { place, color }] of [...this.list.entries()].reverse()) {
      const radius = scaled(index === this.active ? 6 : 4);
      this.plot.root.call(
        "draw_circle",
        vector(...this.plot.toPixels(place)),
        radius,
        themeColor(color),
        true,
        -1,
        true,
      );
    }
  }

  private handle(event: Variant): void {
    if (!event.call("is_class", "InputEventMouse")) return;
    const mouse = pointOf(event.get("position"));
    if (!this.isDragging) this.activate(this.nearest(mouse));
    const handle = this.list[this.active];
    if (isLeftButton(event)) {
      const wasDragging = this.isDragging;
      this.isDragging = handle !== undefined && event.get<boolean>("pressed");
      if (handle) {
        const [x, y] = this.plot.toPixels(handle.place);
        this.grip = [x - mouse[0], y - mouse[1]];
      }
      if (wasDragging) this.target.drop();
    } else if (this.isDragging && handle) {
      const pixels: Point = [mouse[0] + this.grip[0], mouse[1] + this.grip[1]];
      this.target.drag(handle.valuesAt(this.plot.fromPixels(pixels)));
    }
  }

  private nearest([mouseX, mouseY]: Point): number {
    const distances = this.list.map(({ place }) => {
      const [x, y] = this.plot.toPixels(place);
      return Math.hypot(x - mouseX, y - mouseY);
    });
    const least = Math.min(...distances);
    return least <= scaled(REACH_PIXELS) ? distances.indexOf(least) : -1;
  }

  private activate(index: number): void {
    if (index === this.active) return;
    this.active = index;
    this.plot.root.call("set_default_cursor_shape", index < 0 ? CURSOR_ARROW : CURSOR_MOVE);
    this.plot.root.call("queue_redraw");
  }
}
