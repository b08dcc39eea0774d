import { titleOf, type Variant } from "../../binding";
import { compileCode } from "../../graph/code/program";
import {
  control,
  EXPAND,
  label,
  MOUSE_IGNORE,
  pointOf,
  scaled,
  themeColor,
  vector,
} from "../widgets/controls";
import { type Field, fieldFor } from "./fields";
import { ListPicture } from "./list-picture";
import { type ModelNode, OUTPUT, typeOf, Wire } from "./model";
import { nodeTheme } from "./node-theme";

const TOOLTIP_COLUMNS = 70;

/** A signal's help, as a tooltip. */
export function tooltipOf(help: string): string {
  return help
    .replaceAll("`", "")
    .replace(new RegExp(`(.{1,${TOOLTIP_COLUMNS}})( |$)`, "g"), "$1\n")
    .trim();
}

/** One node on the canvas. Its name is its id. */
export class NodeView {
  readonly root: Variant;
  /** The index of the argument that each input port stands for. */
  readonly ports: number[];
  private readonly fields: Field[];
  private readonly picture: ListPicture | undefined;
  private sharedKey = "";
  private shown: ModelNode | undefined;

  constructor({ id, kind }: ModelNode, onEdit: (position: number, value: unknown) => void) {
    const { help, arguments: described } = typeOf(kind);
    this.ports = described.flatMap(({ kind }, position) => (kind === "input" ? position : []));
    this.fields = described.map((argument, position) =>
      fieldFor(argument, (value) => onEdit(position, value)),
    );
    const rows = described.map((argument, position) => {
      const caption = label(titleOf(argument.name), {
        size_flags_horizontal: EXPAND,
        visible: !["choice", "name", "code"].includes(argument.kind),
      });
      return control(
        "HBoxContainer",
        { name: argument.name, mouse_filter: MOUSE_IGNORE },
        caption,
        this.fields[position].root,
      );
    });
    this.picture = ListPicture.of(kind);
    if (this.picture) rows.push(this.picture.root);
    if (rows.length === 0)
      rows.push(
        control("Control", {
          custom_minimum_size: vector(0, scaled(8)),
          mouse_filter: MOUSE_IGNORE,
        }),
      );
    this.root = control(
      "GraphNode",
      {
        name: `${id}`,
        title: titleOf(kind),
        tooltip_text: tooltipOf(help),
      },
      ...rows,
    );
    this.root.call("set_theme", nodeTheme(kind));
    const color = themeColor("accent_color");
    for (const slot of rows.keys())
      this.root.call(
        "set_slot",
        slot,
        this.ports.includes(slot),
        0,
        color,
        slot === 0 && kind !== OUTPUT,
        0,
        color,
      );
  }

  /**
   * Updates the controls from `node`. With `isThorough`, it also resets anything that the user has
   * typed into them.
   */
  show(node: ModelNode, isThorough = false): void {
    const last = isThorough ? undefined : this.shown;
    this.shown = node;
    if (last === node) return;
    this.picture?.show(node);
    if (node.kind === "code" && node.values[0] !== last?.values[0])
      this.showInputsOf(node.values[0] as string);
    if (last?.x !== node.x || last.y !== node.y)
      this.root.call("set_position_offset", vector(scaled(node.x), scaled(node.y)));
    for (const [position, value] of node.values.entries()) {
      const old = last?.values[position];
      if (value === old || (value instanceof Wire && old instanceof Wire)) continue;
      const isTyped = !(value instanceof Wire) && value !== null;
      this.fields[position].root.call("set_visible", isTyped);
      if (isTyped) this.fields[position].show(value);
      this.root.call("reset_size");
    }
  }

  /** A code node has an input for each of its function's parameters. */
  private showInputsOf(source: string): void {
    const { inputNames } = compileCode(source);
    for (const [index, position] of this.ports.entries()) {
      const row = this.fields[position].root.call<Variant>("get_parent");
      row.call("set_visible", index < inputNames.length);
      row.call<Variant>("get_child", 0).call("set_text", inputNames[index] ?? "");
      this.root.call("set_slot_enabled_left", position, index < inputNames.length);
    }
  }

  /** The wires of a shared source cross the whole graph, so they are faint. */
  showShared(isShared: boolean, areInputsShared: readonly boolean[]): void {
    const key = `${isShared} ${areInputsShared}`;
    if (key === this.sharedKey) return;
    this.sharedKey = key;
    const colorFor = (isFaint: boolean): Variant =>
      isFaint ? themeColor("success_color", 0.35) : themeColor("accent_color");
    if (this.shown?.kind !== OUTPUT) this.root.call("set_slot_color_right", 0, colorFor(isShared));
    for (const position of this.ports)
      this.root.call("set_slot_color_left", position, colorFor(areInputsShared[position]));
  }

  /** Returns the node's present position on the canvas. */
  place(): { x: number; y: number } {
    const [x, y] = pointOf(this.root.get("position_offset")).map((pixels) =>
      Math.round(pixels / scaled(1)),
    );
    return { x, y };
  }
}
