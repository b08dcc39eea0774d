import { fromArray, titleOf, type Variant } from "../../binding";
import { InputError } from "../../checks";
import { compileCode } from "../../graph/code/program";
import { checkStream } from "../../nodes/recordings";
import { button, on, pointOf, sizeOf } from "../widgets/controls";
import { TextPrompt } from "../widgets/text-prompt";
import { Canvas } from "./canvas";
import { arrange } from "./layout";
import { type GraphModel, type ModelNode, OUTPUT, typeOf, Wire } from "./model";
import { newNode, readModel, writeModel } from "./model-data";
import { SignalMenu } from "./signal-menu";

const DUPLICATE_OFFSET = 30;
/** The canvas only gets its size this many frames after it is shown. */
const SETTLING_FRAMES = 3;

export interface GraphOwner {
  /** Changes the graph, as one undo step. */
  change(title: string, data: Variant): void;
  /** Shows why an edit was refused. An empty text clears the message. */
  showProblem(problem: string): void;
}

/** The clipboard is shared by all graphs. */
let clipboard: readonly ModelNode[] = [];

/** Turns what is done on the canvas into changes of a graph. */
export class GraphEditor {
  readonly canvas = new Canvas((id, position, value) => this.setValue(id, position, value));
  model: GraphModel | undefined;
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
    const arrangeButton = button(
      "Arrange",
      { icon: "GridLayout", tooltip: "Arrange all nodes." },
      () => {
        this.edit("Arrange Nodes", (model) => this.arranged(model));
        this.framesUntilFitted = SETTLING_FRAMES;
      },
    );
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
    for (const child of [add, arrangeButton, frame, this.menu.root, this.prompt.root])
      bar.call("add_child", child);
    bar.call("move_child", add, 0);
    const handlers: Record<string, (...values: never[]) => unknown> = {
      connection_request: (from: string, _: number, to: string, port: number) =>
        this.edit("Connect", (model) => this.wired(model, +from, +to, port)),
      disconnection_request: (_from: string, _: number, to: string, port: number) =>
        this.edit("Disconnect", (model) =>
          model.unplug(+to, this.canvas.positionOf(+to, port) as number),
        ),
      popup_request: (at: Variant) => this.offer(pointOf(at)),
      connection_to_empty: (from: string, _: number, at: Variant) =>
        this.offer(pointOf(at), (model, node) => this.fed(model, node, +from)),
      connection_from_empty: (to: string, port: number, at: Variant) =>
        this.offer(pointOf(at), (model, node) => this.wired(model, node.id, +to, port)),
      end_node_move: () => this.edit("Move Nodes", (model) => this.canvas.placed(model)),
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
    const { model, hasPlaces } = readModel(data, isOther ? undefined : this.model);
    this.canvas.show(model);
    // The automatic layout is only shown here. It is saved with the first edit.
    this.model = hasPlaces ? model : this.arranged(model);
    this.canvas.show(this.model);
    if (isOther || !hasPlaces) this.framesUntilFitted = SETTLING_FRAMES;
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    if (--this.framesUntilFitted === 0 && this.model) this.canvas.fitView(this.model);
  }

  selected(): ModelNode[] {
    return this.canvas
      .selection()
      .flatMap((id) => this.model?.node(id) ?? [])
      .filter(({ kind }) => kind !== OUTPUT);
  }

  private edit(title: string, change: (model: GraphModel) => GraphModel): void {
    if (!this.model) return;
    try {
      const model = change(this.model);
      const data = writeModel(model);
      this.model = model;
      this.canvas.show(model);
      this.owner.showProblem("");
      this.owner.change(title, data);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.canvas.show(this.model, true);
      this.owner.showProblem(error.message);
    }
  }

  private setValue(id: number, position: number, value: unknown): void {
    const node = this.model?.node(id);
    if (!node) return;
    const argument = typeOf(node.kind).arguments[position];
    this.edit(`Set ${titleOf(argument.name)}`, (model) => {
      if (argument.kind === "recording") checkStream(value, argument.name);
      // The inputs of parameters that the code no longer has are unplugged.
      const kept =
        argument.kind === "code" ? 1 + compileCode(value as string).inputNames.length : Infinity;
      return node.values.reduce<GraphModel>(
        (edited, _, each) => (each < kept ? edited : edited.unplug(id, each)),
        model.set(id, position, value),
      );
    });
  }

  private wired(model: GraphModel, from: number, to: number, port: number): GraphModel {
    return model.set(to, this.canvas.positionOf(to, port) as number, new Wire(from));
  }

  /** Connects a wire to a new node's first input, if it has one. */
  private fed(model: GraphModel, { id, kind }: ModelNode, from: number): GraphModel {
    const position = typeOf(kind).arguments.findIndex((argument) => argument.kind === "input");
    return position < 0 ? model : model.set(id, position, new Wire(from));
  }

  private middle(): [number, number] {
    const [width, height] = sizeOf(this.canvas.root);
    return [width / 3, height / 3];
  }

  private offer(
    pixels: [number, number],
    connect?: (model: GraphModel, node: ModelNode) => GraphModel,
  ): void {
    const [left, top] = pointOf(this.canvas.root.call("get_screen_position"));
    const place = this.canvas.placeAt(pixels);
    this.menu.open(left + pixels[0], top + pixels[1], ({ title, signal, values }) => {
      const node = newNode(signal, ...this.clearOf(place), values);
      this.edit(`Add ${title}`, (model) => connect?.(model.add([node]), node) ?? model.add([node]));
      this.canvas.select([node.id]);
      this.canvas.root.call("grab_focus");
    });
  }

  /** Moves a position until no node is there, so that a new node does not hide the last one. */
  private clearOf([x, y]: [number, number]): [number, number] {
    const isTaken = this.model?.nodes.some((node) => node.x === x && node.y === y);
    return isTaken ? this.clearOf([x + DUPLICATE_OFFSET, y + DUPLICATE_OFFSET]) : [x, y];
  }

  /** Removes nodes. A selected frame is removed too, but its nodes stay. */
  private remove(given: number[]): void {
    const ids = given.filter((id) => this.model?.node(id) && id !== this.model.output().id);
    const titles = this.canvas.frames.selectedTitles();
    if (ids.length + titles.length === 0) return;
    this.edit("Delete Nodes", (model) =>
      model
        .remove(ids)
        .map((node) =>
          titles.includes(node.frame as string) ? { ...node, frame: undefined } : node,
        ),
    );
  }

  private askForFrame(): void {
    const [old] = this.canvas.frames.selectedTitles();
    const ids = this.selected().map(({ id }) => id);
    const isInside = ({ id, frame }: ModelNode): boolean =>
      ids.includes(id) || (old !== undefined && frame === old);
    if (!this.model?.nodes.some(isInside))
      this.owner.showProblem("Select the nodes for the frame first.");
    else
      this.prompt.ask("The Frame's Title", old ?? "", (title) =>
        this.edit("Set Frame", (model) =>
          model.map((node) => (isInside(node) ? { ...node, frame: title || undefined } : node)),
        ),
      );
  }

  private copy(): ModelNode[] {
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

  private addCopies(nodes: readonly ModelNode[], dx: number, dy: number): void {
    if (nodes.length === 0 || !this.model) return;
    const copies = this.model.copiesOf(nodes, dx, dy);
    this.edit("Paste Nodes", (model) => model.add(copies));
    this.canvas.select(copies.map(({ id }) => id));
  }

  private arranged(model: GraphModel): GraphModel {
    return arrange(model, (id) => this.canvas.sizeOf(id));
  }
}
