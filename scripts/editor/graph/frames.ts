import type { Variant } from "../../binding";
import { control, scaled, themeColor } from "../widgets/controls";
import type { GraphModel } from "./model";

/** The room between a frame and its nodes, at an editor scale of 1. */
export const FRAME_MARGIN = 12;

/**
 * Shows a graph's frames on a GraphEdit. Each fits itself round its nodes, and moves them when it
 * is dragged.
 */
export class Frames {
  private readonly byTitle = new Map<string, Variant>();
  /** The title of the frame that each node is attached to, by the node's id. */
  private readonly attached = new Map<number, string>();
  private count = 0;

  constructor(private readonly canvas: Variant) {}

  /** Call this before removed nodes are taken off the canvas. */
  show(model: GraphModel): void {
    const { canvas, attached, byTitle } = this;
    for (const [id, title] of attached) {
      if (model.node(id)?.frame === title) continue;
      canvas.call("detach_graph_element_from_frame", `${id}`);
      attached.delete(id);
    }
    for (const { id, frame: title } of model.nodes) {
      if (title === undefined || attached.has(id)) continue;
      canvas.call("attach_graph_element_to_frame", `${id}`, this.frameFor(title).get("name"));
      attached.set(id, title);
    }
    const used = new Set(attached.values());
    for (const [title, frame] of byTitle) {
      if (used.has(title)) continue;
      byTitle.delete(title);
      canvas.call("remove_child", frame);
      frame.call("queue_free");
    }
  }

  selectedTitles(): string[] {
    return [...this.byTitle]
      .filter(([, frame]) => frame.call("is_selected"))
      .map(([title]) => title);
  }

  private frameFor(title: string): Variant {
    if (!this.byTitle.has(title)) {
      const frame = control("GraphFrame", {
        name: `Frame${++this.count}`,
        title,
        autoshrink_margin: BigInt(Math.round(scaled(FRAME_MARGIN))),
        tint_color_enabled: true,
        tint_color: themeColor("accent_color", 0.12),
      });
      this.canvas.call("add_child", frame);
      this.byTitle.set(title, frame);
    }
    return this.byTitle.get(title) as Variant;
  }
}
