// A patch as JSON, which is how the bundles hold presets.

import type { TimedPatch } from "../control/offline";
import { restoreGraph, storeGraph } from "../graph/stored";

function refuseResource(): never {
  throw new Error("A preset refers to no resource.");
}

export function patchToJson({ graph, ...properties }: TimedPatch): string {
  return JSON.stringify({ ...properties, graph: graph && storeGraph(graph) }, (_, value) =>
    value instanceof Float32Array ? { floats: [...value] } : value,
  );
}

/** @internal */
export function patchFromJson(json: string): TimedPatch {
  const { graph, ...properties } = JSON.parse(json, (_, value) =>
    value?.floats ? Float32Array.from(value.floats) : value,
  );
  return {
    ...properties,
    graph: graph && restoreGraph(graph, { recording: refuseResource, bank: refuseResource }),
  };
}
