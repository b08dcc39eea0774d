// The graph editor's model of a graph: nodes with positions, which may be connected in any order.

import { titleOf } from "../../binding";
import { InputError } from "../../checks";
import { input, type SignalArgument, type SignalType } from "../../graph/signal-type";
import { SIGNAL_TYPES, type SignalName } from "../../graph/signal-types";

export const OUTPUT = "output";
export type NodeKind = SignalName | typeof OUTPUT;

/** An input that comes from another node. */
export class Wire {
  constructor(readonly from: number) {}
}

export interface ModelNode {
  readonly id: number;
  readonly kind: NodeKind;
  /**
   * The value of each argument. The output's right channel is null while it is the same as its
   * left.
   */
  readonly values: readonly unknown[];
  /** The title of the frame that the node is in. Nodes with the same title share a frame. */
  readonly frame?: string;
  /** The node's position, at an editor scale of 1. */
  readonly x: number;
  readonly y: number;
}

const OUTPUT_TYPE = {
  help: "What is heard. With nothing on its right, both channels get the left.",
  arguments: [input("left"), input("right")],
};

let lastId = 0;

export function newId(): number {
  return ++lastId;
}

export function typeOf(kind: NodeKind): Pick<SignalType, "help" | "arguments"> {
  return kind === OUTPUT ? OUTPUT_TYPE : SIGNAL_TYPES[kind];
}

/** Returns the value that an input has while no wire leads to it. */
export function restingValue(kind: NodeKind, { name, usual, initial }: SignalArgument): unknown {
  return kind === OUTPUT && name === "right" ? null : (usual ?? initial ?? 0);
}

export function sourcesOf({ values }: ModelNode): number[] {
  return values.filter((value) => value instanceof Wire).map(({ from }) => from);
}

/** An immutable graph: each edit returns a new one. The output is its last node. */
export class GraphModel {
  private readonly byId: Map<number, ModelNode>;

  constructor(readonly nodes: readonly ModelNode[]) {
    this.byId = new Map(nodes.map((node) => [node.id, node]));
  }

  node(id: number): ModelNode | undefined {
    return this.byId.get(id);
  }

  output(): ModelNode {
    return this.nodes.at(-1) as ModelNode;
  }

  /**
   * Returns the nodes sorted so that each comes after its sources, and otherwise in their present
   * order. Throws for a cycle.
   */
  inOrder(): ModelNode[] {
    const done = new Set<ModelNode>();
    for (const first of this.nodes) {
      // This uses an explicit stack, since a chain may be deeper than the interpreter's.
      for (const path = [first]; path.length > 0; ) {
        const node = path.at(-1) as ModelNode;
        const wire = node.values.find(
          (value) => value instanceof Wire && !done.has(this.node(value.from) as ModelNode),
        );
        const source = wire instanceof Wire && this.node(wire.from);
        if (!source) done.add(path.pop() as ModelNode);
        else if (path.includes(source)) this.refuseCycle(path.slice(path.indexOf(source)));
        else path.push(source);
      }
    }
    return [...done];
  }

  /** Returns the graph without the nodes that the output does not depend on. */
  heard(): GraphModel {
    const needed = new Set([this.output().id]);
    for (const id of needed)
      for (const source of sourcesOf(this.node(id) as ModelNode)) needed.add(source);
    return new GraphModel(this.nodes.filter(({ id }) => needed.has(id)));
  }

  /** Whether both have the same nodes, joined in the same way. Other values and positions may differ. */
  hasWiresOf(other: GraphModel): boolean {
    const wiring = ({ id, values }: ModelNode): string =>
      `${id} ${values.map((value) => (value instanceof Wire ? value.from : ""))}`;
    return (
      this.nodes.length === other.nodes.length &&
      this.nodes.every(
        (node, i) => node === other.nodes[i] || wiring(node) === wiring(other.nodes[i]),
      )
    );
  }

  add(nodes: readonly ModelNode[]): GraphModel {
    return new GraphModel([...this.nodes.slice(0, -1), ...nodes, this.output()]);
  }

  set(id: number, position: number, value: unknown): GraphModel {
    return this.map((node) =>
      node.id === id ? { ...node, values: node.values.with(position, value) } : node,
    );
  }

  unplug(id: number, position: number): GraphModel {
    const { kind } = this.node(id) as ModelNode;
    return this.set(id, position, restingValue(kind, typeOf(kind).arguments[position]));
  }

  /** Removes nodes and their wires. The output cannot be removed. */
  remove(ids: readonly number[]): GraphModel {
    const kept = this.nodes.filter(({ id, kind }) => kind === OUTPUT || !ids.includes(id));
    return new GraphModel(rewired(kept, (from) => (ids.includes(from) ? undefined : from)));
  }

  /**
   * Returns copies of nodes, moved by `dx` and `dy`. A wire from any other node is kept if that
   * node is in this graph.
   */
  copiesOf(nodes: readonly ModelNode[], dx: number, dy: number): ModelNode[] {
    const ids = new Map(nodes.map(({ id }) => [id, newId()]));
    const copies = nodes.map((node) => ({
      ...node,
      id: ids.get(node.id) as number,
      x: node.x + dx,
      y: node.y + dy,
    }));
    return rewired(copies, (from) => ids.get(from) ?? this.node(from)?.id);
  }

  map(change: (node: ModelNode) => ModelNode): GraphModel {
    return new GraphModel(this.nodes.map(change));
  }

  private refuseCycle(path: ModelNode[]): never {
    const names = [path[0], ...path.toReversed()].map(({ kind }) => titleOf(kind));
    const route = names.length > 6 ? [...names.slice(0, 3), "…", ...names.slice(-2)] : names;
    throw new InputError(
      `That would make a cycle: ${route.join(" → ")}. A signal cannot depend on itself; Delay and String have feedback of their own.`,
    );
  }
}

/** Gives each wire the source that `sourceOf` returns, or removes the wire if that is undefined. */
export function rewired(
  nodes: readonly ModelNode[],
  sourceOf: (from: number) => number | undefined,
): ModelNode[] {
  return nodes.map((node) => ({
    ...node,
    values: node.values.map((value, position) => {
      if (!(value instanceof Wire)) return value;
      const from = sourceOf(value.from);
      return from === undefined
        ? restingValue(node.kind, typeOf(node.kind).arguments[position])
        : new Wire(from);
    }),
  }));
}
