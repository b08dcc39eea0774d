// The small picture on a node that has lists of numbers.

import { toVectors, type Variant } from "../../binding";
import { MAX_COLUMNS } from "../../engine/tables";
import { parseSpectra } from "../../graph/spectra";
import { curveTable } from "../../graph/tables";
import {
  control,
  MOUSE_IGNORE,
  on,
  rectangle,
  scaled,
  sizeOf,
  themeColor,
  vector,
} from "../widgets/controls";
import { type ModelNode, type NodeKind, typeOf } from "./model";

const [WIDTH, HEIGHT, MARGIN] = [150, 44, 3];
const RANGE_DECIBELS = 72;

/**
 * A line of the picture. Its coordinates run from 0 to 1, with y upwards, and so does its
 * `strength`.
 */
interface Stroke {
  readonly points: readonly (readonly [x: number, y: number])[];
  readonly strength: number;
}

function normalized(values: ArrayLike<number>): number[] {
  const all = Array.from(values);
  const low = all.reduce((a, b) => Math.min(a, b));
  const span = all.reduce((a, b) => Math.max(a, b)) - low;
  return all.map((value) => (span > 0 ? (value - low) / span : 0.5));
}

function curveStrokes(points: Float32Array): Stroke[] {
  const table = curveTable(points);
  const [xs, ys] = [0, 1].map((axis) => normalized(table.filter((_, i) => i % 2 === axis)));
  return [
    {
      points: [[0, ys[0]], ...xs.map((x, i) => [x, ys[i]] as const), [1, ys[ys.length - 1]]],
      strength: 1,
    },
  ];
}

function cycleStrokes(cycle: Float32Array): Stroke[] {
  return [
    { points: normalized([...cycle, cycle[0]]).map((y, i) => [i / cycle.length, y]), strength: 1 },
  ];
}

/**
 * Returns a line for each mode: its x is the pitch, its height the level, and its strength the
 * decay time.
 */
function modeStrokes(ratios: Float32Array, levels: Float32Array, decays: Float32Array): Stroke[] {
  const at = (list: Float32Array, i: number): number =>
    Math.abs(list[Math.min(i, list.length - 1)]);
  const [loudest, longest] = [levels, decays].map((list) => Math.max(1e-9, ...list.map(Math.abs)));
  return normalized(ratios.map((ratio) => Math.log(Math.max(ratio, 1e-3)))).map((x, i) => ({
    points: [
      [x, 0],
      [x, Math.max(1 + (20 * Math.log10(at(levels, i) / loudest)) / RANGE_DECIBELS, 0)],
    ],
    strength: Math.sqrt(at(decays, i) / longest) || 1,
  }));
}

/** Returns a line for each spectrum of the middle note. Later spectra are fainter. */
function spectraStrokes(text: string): Stroke[] {
  const all = parseSpectra(text, MAX_COLUMNS);
  const spectra = all.filter(({ note }) => note === all[all.length >> 1].note);
  const columns = Math.max(2, ...spectra.map(({ attenuations }) => attenuations.length));
  const least = Math.min(RANGE_DECIBELS, ...spectra.flatMap(({ attenuations }) => attenuations));
  return spectra.map(({ attenuations }, time) => ({
    points: Array.from({ length: columns }, (_, i) => [
      i / (columns - 1),
      Math.max(1 - ((attenuations[i] ?? Infinity) - least) / RANGE_DECIBELS, 0),
    ]),
    strength: 1 - time / spectra.length,
  }));
}

function listPositions(kind: NodeKind): number[] {
  return typeOf(kind).arguments.flatMap(({ kind }, position) =>
    ["list", "points", "spectra"].includes(kind) ? position : [],
  );
}

function strokesOf({ kind, values }: ModelNode): Stroke[] {
  const lists = listPositions(kind).map((position) => values[position] as Float32Array);
  if (typeof lists[0] === "string") return spectraStrokes(lists[0]);
  if (kind === "curve") return curveStrokes(lists[0]);
  return kind === "wavetable" ? cycleStrokes(lists[0]) : modeStrokes(lists[0], lists[1], lists[2]);
}

export class ListPicture {
  readonly root = control("Control", {
    name: "Picture",
    custom_minimum_size: vector(scaled(WIDTH), scaled(HEIGHT)),
    mouse_filter: MOUSE_IGNORE,
  });
  private node: ModelNode | undefined;

  private constructor() {
    on(this.root, "draw", () => this.draw());
  }

  /** Returns a picture, or undefined for a signal that has no lists. */
  static of(kind: NodeKind): ListPicture | undefined {
    return listPositions(kind).length > 0 ? new ListPicture() : undefined;
  }

  show(node: ModelNode): void {
    if (node.values !== this.node?.values) this.root.call("queue_redraw");
    this.node = node;
  }

  private draw(): void {
    const root: Variant = this.root;
    const [width, height] = sizeOf(root);
    const margin = scaled(MARGIN);
    root.call("draw_rect", rectangle(0, 0, width, height), themeColor("mono_color", 0.06));
    for (const { points, strength } of this.node ? strokesOf(this.node) : []) {
      const pixels = points.flatMap(([x, y]) => [
        margin + x * (width - 2 * margin),
        height - margin - y * (height - 2 * margin),
      ]);
      root.call(
        "draw_polyline",
        toVectors(Float32Array.from(pixels)),
        themeColor("accent_color", 0.25 + 0.75 * strength),
        scaled(1),
        true,
      );
    }
  }
}
