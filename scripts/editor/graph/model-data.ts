// Converts between the graph editor's model and a graph's `data`.

import {
  fromArray,
  host,
  instantiate,
  isVariant,
  toArray,
  toDictionary,
  toFloatArray,
  toFloats,
  toVectors,
  type Value,
  type Variant,
  VariantType,
} from "../../binding";
import type { Graph } from "../../graph/graph";
import { Points } from "../../graph/signal";
import type { SignalName } from "../../graph/signal-types";
import {
  framesToStore,
  frameTitles,
  replay,
  type Stored,
  type StoredGraph,
  storeGraph,
  valuesToStore,
  versionFor,
} from "../../graph/stored";
import { referToBank } from "../../nodes/bank-reference";
import {
  GraphModel,
  type ModelNode,
  type NodeKind,
  newId,
  OUTPUT,
  restingValue,
  rewired,
  typeOf,
  Wire,
} from "./model";

const STAND_IN_RECORDING = { samples: new Float32Array(2), sampleRate: 48000 };

function silence(): Variant {
  const wav = instantiate("AudioStreamWAV");
  wav.call("set_data", host.packBytes(new ArrayBuffer(64)));
  return wav;
}

export function newNode(
  kind: NodeKind,
  x: number,
  y: number,
  given: Readonly<Record<string, number>> = {},
): ModelNode {
  const values = typeOf(kind).arguments.map((argument) => {
    if (Object.hasOwn(given, argument.name)) return given[argument.name];
    if (argument.kind === "bank") return null;
    return argument.kind === "recording" ? silence() : restingValue(kind, argument);
  });
  return { id: newId(), kind, values, x, y };
}

function valueFromData(value: Value): unknown {
  if (isVariant(value, VariantType.Array)) return new Wire(value.get(0));
  if (isVariant(value, VariantType.PackedVector2Array)) return new Points(toFloats(value));
  return isVariant(value, VariantType.PackedFloat32Array) ? toFloats(value) : value;
}

function valueToData(value: unknown): Value {
  if (Array.isArray(value)) return toArray([BigInt(value[0])]);
  if (value instanceof Points) return toVectors(value);
  return value instanceof Float32Array ? toFloatArray(value) : (value as Value);
}

/**
 * `data` must be valid. A node of the same kind and position as one in `last` keeps that one's id.
 */
export function readModel(
  data: Variant,
  last?: GraphModel,
): { model: GraphModel; hasPlaces: boolean } {
  const listAt = (key: string): Value[] => fromArray(data.get(key) ?? toArray([]));
  const [left = 0, right] = listAt("output").map(valueFromData);
  const isMono = left instanceof Wire ? left.from === (right as Wire).from : left === right;
  const calls = listAt("signals").map((call) => fromArray(call as Variant).map(valueFromData));
  const titles = frameTitles(
    listAt("frames").map((frame) =>
      fromArray(frame as Variant).map((item) => (isVariant(item) ? fromArray(item) : item)),
    ),
  );
  const positions = data.get<Variant | undefined>("positions");
  const places =
    positions && toFloats(positions).map((place) => (Number.isFinite(place) ? place : 0));
  const keyOf = (kind: unknown, x: number, y: number): string => `${kind} ${x} ${y}`;
  const oldIds = new Map(last?.nodes.map(({ id, kind, x, y }) => [keyOf(kind, x, y), id]));
  const nodes = [...calls, [OUTPUT, left, isMono ? null : (right ?? null)]].map(
    ([kind, ...given], i): ModelNode => {
      const [x, y] = [places?.[2 * i] ?? 0, places?.[2 * i + 1] ?? 0];
      const id = oldIds.get(keyOf(kind, x, y)) ?? newId();
      oldIds.delete(keyOf(kind, x, y));
      const values = typeOf(kind as NodeKind).arguments.map(({ initial }, position) =>
        position < given.length ? given[position] : initial,
      );
      return { id, kind: kind as NodeKind, values, frame: titles.get(i), x, y };
    },
  );
  return {
    model: new GraphModel(rewired(nodes, (index) => nodes[index].id)),
    hasPlaces: places !== undefined,
  };
}

/** Returns the `data` of a graph, which must not refer to any resource. */
export function dataOf(graph: Graph): Variant {
  return storedToData(storeGraph(graph));
}

function storedToData(
  { version, signals, output, frames }: StoredGraph,
  more: Record<string, Value> = {},
): Variant {
  const listsToData = (lists: Stored[]): Variant =>
    toArray(lists.map((list) => toArray((list as unknown[]).map(valueToData))));
  return toDictionary({
    version: BigInt(version),
    signals: listsToData(signals),
    output: toArray(output.map(valueToData)),
    ...(frames && { frames: listsToData(frames) }),
    ...more,
  });
}

/** Throws an `InputError` for a cycle, or for a value that a signal refuses. */
export function writeModel(model: GraphModel): Variant {
  const nodes = model.inOrder();
  const indices = new Map(nodes.map(({ id }, index) => [id, index]));
  const stored = (value: unknown): unknown =>
    value instanceof Wire ? [indices.get(value.from)] : value;
  const signals = nodes
    .slice(0, -1)
    .map(({ kind, values }) => [
      kind,
      ...valuesToStore({ name: kind as SignalName, values }).map(stored),
    ]);
  const [left, right] = model.output().values;
  const output = [left, right ?? left].map(stored);
  const version = versionFor(signals.map(([kind]) => kind as SignalName));
  const graph = {
    version,
    signals,
    output,
    ...framesToStore(nodes.slice(0, -1).map(({ frame }) => frame)),
  } as StoredGraph;
  replay(graph, { recording: () => STAND_IN_RECORDING, bank: referToBank });
  return storedToData(graph, {
    positions: toVectors(Float32Array.from(nodes.flatMap(({ x, y }) => [x, y]))),
  });
}
