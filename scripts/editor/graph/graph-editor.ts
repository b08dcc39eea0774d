import { fromArray, titleOf, type Variant } from "../../binding";
import { InputError } from "../../checks";
import { checkStream } from "../../nodes/recordings";
import { button, on, pointOf, sizeOf } from "../widgets/controls";
import { TextPrompt } from "../widgets/text-prompt";
import { Canvas } from "./canvas";
import { arrange } from "./layout";
import { SignalMenu } from "./signal-menu";
import { OUTPUT, type Sketch, type SketchNode, typeOf, Wire } from "./sketch";
import { newNode, readSketch, writeSketch } from "./sketch-data";

const DUPLICATE_OFFSET = 30;
/** The canvas only gets its size this many frames after it is shown. */
const SETTLING_FRAMES = 3;

export interface GraphOwner {
  /** Changes the graph, as one undo step. */
  change(title: string, data: Variant): void;
  /** Shows why an edit was refused. An empty text clears the message. */
  say(problem: string): void;
}

/** The clipboard is shared by all graphs. */
let clipboard: readonly SketchNode[] = [];

/** Turns what is done on the canvas into changes of a graph. */
export class GraphEditor {
  readonly canvas = new Canvas((id, position, value) => this.setValue(id, position, value));
  sketch: Sketch | undefined;
  private readonly menu = new SignalMenu();
  private readonly prompt = new TextPrompt();
  private framesUntilFitted = 0;

  constructor(private readonly owner: GraphOwner) {
    const { root } = this.canvas;
    const add = button(
      "AddSignal",
      {
        text: "Add Signal",
        icon: "Add",
        tooltip: "Or right-click the canvas, or drag a wire into the open.",
      },
      () => this.offer(this.middle()),
    );
    const tidy = button("Arrange", { icon: "GridLayout", tooltip: "Arrange all nodes." }, () => {
      this.edit("Arrange Nodes", (sketch) => this.arranged(sketch));
      this.framesUntilFitted = SETTLING_FRAMES;
    });
    const frame = button(
      "AddFrame",
      {
        text: "Frame",
        tooltip:
          "Put the selected nodes in a frame with a title, or rename the selected frame. Delete takes a frame away.",
      },
      () => this.askForFrame(),
    );
    const bar = root.call<Variant>("get_menu_hbox");
    for (const child of [add, tidy, frame, this.menu.root, this.prompt.root])
      bar.call("add_child", child);
    bar.call("move_child", add, 0);
    const handlers: Record<string, (...values: never[]) => unknown> = {
      connection_request: (from: string, _: number, to: string, port: number) =>
        this.edit("Connect", (sketch) => this.wired(sketch, +from, +to, port)),
      disconnection_request: (_from: string, _: number, to: string, port: number) =>
        this.edit("Disconnect", (sketch) =>
          sketch.unplug(+to, this.canvas.positionOf(+to, port) as number),
        ),
      popup_request: (at: Variant) => this.offer(pointOf(at)),
      connection_to_empty: (from: string, _: number, at: Variant) =>
        this.offer(pointOf(at), (sketch, node) => this.fed(sketch, node, +from)),
      connection_from_empty: (to: string, port: number, at: Variant) =>
        this.offer(pointOf(at), (sketch, node) => this.wired(sketch, node.id, +to, port)),
      end_node_move: () => this.edit("Move Nodes", (sketch) => this.canvas.placed(sketch)),
      delete_nodes_request: (names: Variant) => this.remove(fromArray(names).map(Number)),
      copy_nodes_request: () => this.copy(),
      cut_nodes_request: () => this.remove(this.copy().map(({ id }) => id)),
      paste_nodes_request: () => this.paste(),
      duplicate_nodes_request: () =>
        this.addCopies(this.selected(), DUPLICATE_OFFSET, DUPLICATE_OFFSET),
    };
    for (const [signal, handler] of Object.entries(handlers)) on(root, signal, handler);
  }

  /**
   * Shows a graph's data. `isOther` says that it is a different graph from the one shown before.
   */
  open(data: Variant, isOther: boolean): void {
    const { sketch, hasPlaces } = readSketch(data, isOther ? undefined : this.sketch);
    this.canvas.show(sketch);
    // The automatic layout is only shown here. It is saved with the first edit.
    this.sketch = hasPlaces ? sketch : this.arranged(sketch);
    this.canvas.show(this.sketch);
    if (isOther || !hasPlaces) this.framesUntilFitted = SETTLING_FRAMES;
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    if (--this.framesUntilFitted === 0 && this.sketch) this.canvas.fitView(this.sketch);
  }

  selected(): SketchNode[] {
    return this.canvas
      .selection()
      .flatMap((id) => this.sketch?.node(id) ?? [])
      .filter(({ kind }) => kind !== OUTPUT);
  }

  private edit(title: string, change: (sketch: Sketch) => Sketch): void {
    if (!this.sketch) return;
    try {
      const sketch = change(this.sketch);
      const data = writeSketch(sketch);
      this.sketch = sketch;
      this.canvas.show(sketch);
      this.owner.say("");
      this.owner.change(title, data);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.canvas.show(this.sketch, true);
      this.owner.say(error.message);
    }
  }

  private setValue(id: number, position: number, value: unknown): void {
    const node = this.sketch?.node(id);
    if (!node) return;
    const argument = typeOf(node.kind).arguments[position];
    this.edit(`Set ${titleOf(argument.name)}`, (sketch) => {
      if (argument.kind === "recording") checkStream(value, argument.name);
      return sketch.set(id, position, value);
    });
  }

  private wired(sketch: Sketch, from: number, to: number, port: number): Sketch {
    return sketch.set(to, this.canvas.positionOf(to, port) as number, new Wire(from));
  }

  /** Connects a wire to a new node's first input, if it has one. */
  private fed(sketch: Sketch, { id, kind }: SketchNode, from: number): Sketch {
    const position = typeOf(kind).arguments.findIndex((argument) => argument.kind === "input");
    return position < 0 ? sketch : sketch.set(id, position, new Wire(from));
  }

  private middle(): [number, number] {
    const [width, height] = sizeOf(this.canvas.root);
    return [width / 3, height / 3];
  }

  private offer(
    pixels: [number, number],
    connect?: (sketch: Sketch, node: SketchNode) => Sketch,
  ): void {
    const [left, top] = pointOf(this.canvas.root.call("get_screen_position"));
    const place = this.canvas.placeAt(pixels);
    this.menu.open(left + pixels[0], top + pixels[1], ({ title, signal, values }) => {
      const node = newNode(signal, ...this.clearOf(place), values);
      this.edit(
        `Add ${title}`,
        (sketch) => connect?.(sketch.add([node]), node) ?? sketch.add([node]),
      );
      this.canvas.select([node.id]);
      this.canvas.root.call("grab_focus");
    });
  }

  /** Moves a position until no node is there, so that a new node does not hide the last one. */
  private clearOf([x, y]: [number, number]): [number, number] {
    const isTaken = this.sketch?.nodes.some((node) => node.x === x && node.y === y);
    return isTaken ? this.clearOf([x + DUPLICATE_OFFSET, y + DUPLICATE_OFFSET]) : [x, y];
  }

  /** Removes nodes. A selected frame is removed too, but its nodes stay. */
  private remove(given: number[]): void {
    const ids = given.filter((id) => this.sketch?.node(id) && id !== this.sketch.output().id);
    const titles = this.canvas.frames.selectedTitles();
    if (ids.length + titles.length === 0) return;
    this.edit("Delete Nodes", (sketch) =>
      sketch
        .remove(ids)
        .map((node) =>
          titles.includes(node.frame as string) ? { ...node, frame: undefined } : node,
        ),
    );
  }

  private askForFrame(): void {
    const [old] = this.canvas.frames.selectedTitles();
    const ids = this.selected().map(({ id }) => id);
    const isInside = ({ id, frame }: SketchNode): boolean =>
      ids.includes(id) || (old !== undefined && frame === old);
    if (!this.sketch?.nodes.some(isInside)) this.owner.say("Select the nodes for the frame first.");
    else
      this.prompt.ask("The Frame's Title", old ?? "", (title) =>
        this.edit("Set Frame", (sketch) =>
          sketch.map((node) => (isInside(node) ? { ...node, frame: title || undefined } : node)),
        ),
      );
  }

  private copy(): SketchNode[] {
    const nodes = this.selected();
    if (nodes.length > 0) clipboard = nodes;
    return nodes;
  }

  /** Pastes at the mouse if that is over the canvas. */
  private paste(): void {
    const { root } = this.canvas;
    const mouse = pointOf(root.call("get_local_mouse_position"));
    const isInside = sizeOf(root).every((size, axis) => mouse[axis] >= 0 && mouse[axis] < size);
    const [x, y] = this.clearOf(this.canvas.placeAt(isInside ? mouse : this.middle()));
    this.addCopies(
      clipboard,
      x - Math.min(...clipboard.map((node) => node.x)),
      y - Math.min(...clipboard.map((node) => node.y)),
    );
  }

  private addCopies(nodes: readonly SketchNode[], dx: number, dy: number): void {
    if (nodes.length === 0 || !this.sketch) return;
    const copies = this.sketch.copiesOf(nodes, dx, dy);
    this.edit("Paste Nodes", (sketch) => sketch.add(copies));
    this.canvas.select(copies.map(({ id }) => id));
  }

  private arranged(sketch: Sketch): Sketch {
    return arrange(sketch, (id) => this.canvas.sizeOf(id));
  }
}
