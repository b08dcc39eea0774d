// Lays a graph out with dagre. GraphEdit's own arranging puts every node as far left as it can go,
// which tangles a large graph.

import { Graph, layout } from "@dagrejs/dagre";
import { GraphModel, sourcesOf } from "./model";

const [COLUMN_GAP, ROW_GAP] = [36, 12];
/** This gap leaves room for a frame's title. */
const FRAME_GAP = 44;
const SHARED_FROM_READERS = 4;

/** With more nodes than this, dagre would keep the editor waiting or run out of stack. */
const MOST_ARRANGED_NODES = 400;
const PLAIN_CELL = 240;

// dagre needs structuredClone, which QuickJS lacks. It only copies plain data.
globalThis.structuredClone ??= (value) => JSON.parse(JSON.stringify(value));

export type Size = readonly [width: number, height: number];

/** The nodes that many others read and that read none, such as the pitch. */
export function sharedSources({ nodes }: GraphModel): Set<number> {
  const readers = new Map<number, number>();
  for (const node of nodes)
    for (const id of new Set(sourcesOf(node))) readers.set(id, (readers.get(id) ?? 0) + 1);
  return new Set(
    nodes
      .filter(
        (node) =>
          sourcesOf(node).length === 0 && (readers.get(node.id) ?? 0) >= SHARED_FROM_READERS,
      )
      .map(({ id }) => id),
  );
}

/** Puts the nodes on a grid, column by column, in the order that they were made. */
function inGrid({ nodes }: GraphModel): GraphModel {
  const rows = Math.ceil(Math.sqrt(nodes.length));
  return new GraphModel(
    nodes.map((node, i) => ({
      ...node,
      x: PLAIN_CELL * Math.floor(i / rows),
      y: PLAIN_CELL * (i % rows),
    })),
  );
}

/**
 * Lays the nodes out from left to right. Shared sources get a column of their own, which leaves the
 * rest nearly a tree.
 */
export function arrange(model: GraphModel, sizeOf: (id: number) => Size): GraphModel {
  if (model.nodes.length > MOST_ARRANGED_NODES) return inGrid(model);
  const shared = new Set([...sharedSources(model)].filter((id) => !model.node(id)?.frame));
  const graph = new Graph({ compound: model.nodes.some(({ frame }) => frame) }).setGraph({
    rankdir: "LR",
    ranksep: COLUMN_GAP,
    nodesep: ROW_GAP,
    edgesep: model.nodes.some(({ frame }) => frame) ? FRAME_GAP : 0,
    ranker: "longest-path",
    align: "DR",
  });
  for (const node of model.nodes.filter(({ id }) => !shared.has(id))) {
    const [width, height] = sizeOf(node.id);
    graph.setNode(`n${node.id}`, { width, height });
    if (node.frame) {
      graph.setNode(`frame ${node.frame}`, {});
      graph.setParent(`n${node.id}`, `frame ${node.frame}`);
    }
    for (const source of sourcesOf(node))
      if (!shared.has(source)) graph.setEdge(`n${source}`, `n${node.id}`, {});
  }
  try {
    layout(graph);
  } catch (error) {
    // A long chain of nodes overflows dagre's stack.
    if (error instanceof RangeError) return inGrid(model);
    throw error;
  }
  let nextY = 0;
  return model.map((node) => {
    const [width, height] = sizeOf(node.id);
    if (shared.has(node.id)) {
      nextY += height + ROW_GAP;
      return {
        ...node,
        x: -Math.round(width + 2 * COLUMN_GAP),
        y: Math.round(nextY - height - ROW_GAP),
      };
    }
    const { x, y } = graph.node(`n${node.id}`);
    return { ...node, x: Math.round(x - width / 2), y: Math.round(y - height / 2) };
  });
}
