import { defer } from "../../binding";
import { control, FILL_BOTH, on, pointOf, scaled, sizeOf, vector } from "../widgets/controls";
import { Frames } from "./frames";
import { type Size, sharedSources } from "./layout";
import { type GraphModel, Wire } from "./model";
import { renewNodeThemes } from "./node-theme";
import { NodeView } from "./node-view";

/** Below this, the nodes' text cannot be read. */
const LEAST_LEGIBLE_ZOOM = 0.6;
const MARGIN_PIXELS = 24;
const MENU_PIXELS = 40;

/** Shows a graph model on a GraphEdit, changing only what differs. */
export class Canvas {
  readonly root = control("GraphEdit", {
    name: "Canvas",
    right_disconnects: true,
    minimap_enabled: false,
    show_grid_buttons: false,
    show_arrange_button: false,
    snapping_enabled: false,
    zoom_min: 0.1,
    connection_lines_thickness: 2,
    ...FILL_BOTH,
  });
  readonly frames = new Frames(this.root);
  private readonly views = new Map<number, NodeView>();
  private shown: GraphModel | undefined;
  /** The wires on show, each as the arguments of `connect_node`. */
  private wires = new Map<string, [from: string, fromPort: number, to: string, toPort: number]>();

  constructor(private readonly onEdit: (id: number, position: number, value: unknown) => void) {
    on(this.root, "theme_changed", () => defer(this.root, renewNodeThemes));
  }

  show(model: GraphModel, isThorough = false): void {
    const { root, views } = this;
    for (const node of model.nodes) {
      if (!views.has(node.id)) {
        const view = new NodeView(node, (position, value) => this.onEdit(node.id, position, value));
        views.set(node.id, view);
        root.call("add_child", view.root);
      }
      views.get(node.id)?.show(node, isThorough);
    }
    if (!this.shown?.hasWiresOf(model)) this.showWires(model);
    this.shown = model;
    this.frames.show(model);
    for (const [id, view] of views) {
      if (model.node(id)) continue;
      views.delete(id);
      root.call("remove_child", view.root);
      view.root.call("queue_free");
    }
  }

  /** The argument that an input port stands for. */
  positionOf(id: number, port: number): number | undefined {
    return this.views.get(id)?.ports[port];
  }

  /** Returns the model with each node at the position that it now has on the canvas. */
  placed(model: GraphModel): GraphModel {
    return model.map((node) => {
      const { x, y } = this.views.get(node.id)?.place() ?? node;
      return x === node.x && y === node.y ? node : { ...node, x, y };
    });
  }

  /** Returns a node's size at an editor scale of 1. */
  sizeOf(id: number): Size {
    const [width, height] = pointOf(
      (this.views.get(id) as NodeView).root.call("get_combined_minimum_size"),
    );
    return [width / scaled(1), height / scaled(1)];
  }

  selection(): number[] {
    return [...this.views].filter(([, view]) => view.root.call("is_selected")).map(([id]) => id);
  }

  select(ids: readonly number[]): void {
    for (const [id, view] of this.views) view.root.call("set_selected", ids.includes(id));
  }

  /** Converts the control's pixels to the model's coordinates. */
  placeAt(pixels: readonly [number, number]): [x: number, y: number] {
    const scroll = pointOf(this.root.get("scroll_offset"));
    const [x, y] = pixels.map((value, i) =>
      Math.round((value + scroll[i]) / scaled(this.root.get("zoom"))),
    );
    return [x, y];
  }

  /** Shows all nodes if they can then be read, and else those around the output. */
  fitView(model: GraphModel): void {
    const { root } = this;
    const boxes = [...this.views.values()].map((view) => [
      ...pointOf(view.root.get("position_offset")),
      ...sizeOf(view.root),
    ]);
    const [left, top] = [0, 1].map((axis) => Math.min(...boxes.map((box) => box[axis])));
    const [right, bottom] = [0, 1].map((axis) =>
      Math.max(...boxes.map((box) => box[axis] + box[axis + 2])),
    );
    const [margin, menu] = [scaled(MARGIN_PIXELS), scaled(MENU_PIXELS)];
    const [width, height] = sizeOf(root);
    const [freeWidth, freeHeight] = [width - 2 * margin, height - margin - menu];
    const zoom = Math.min(
      Math.max(
        Math.min(freeWidth / (right - left), freeHeight / (bottom - top)),
        LEAST_LEGIBLE_ZOOM,
      ),
      1,
    );
    const x = Math.max(zoom * right - freeWidth, (zoom * (left + right) - freeWidth) / 2);
    const spare = freeHeight - zoom * (bottom - top);
    const atOutput = zoom * scaled(model.output().y) - freeHeight / 2;
    const y =
      spare >= 0
        ? zoom * top - spare / 2
        : Math.min(Math.max(atOutput, zoom * top), zoom * top - spare);
    root.call("set_zoom", zoom);
    root.call("set_scroll_offset", vector(x - margin, y - menu));
  }

  private showWires(model: GraphModel): void {
    const old = this.wires;
    const shared = sharedSources(model);
    this.wires = new Map();
    for (const { id, values } of model.nodes) {
      const view = this.views.get(id) as NodeView;
      view.showShared(
        shared.has(id),
        values.map((value) => value instanceof Wire && shared.has(value.from)),
      );
      for (const [port, position] of view.ports.entries()) {
        const value = values[position];
        if (value instanceof Wire)
          this.wires.set(`${value.from} ${id} ${port}`, [`${value.from}`, 0, `${id}`, port]);
      }
    }
    for (const [key, wire] of old)
      if (!this.wires.has(key)) this.root.call("disconnect_node", ...wire);
    for (const [key, wire] of this.wires)
      if (!old.has(key)) this.root.call("connect_node", ...wire);
  }
}
