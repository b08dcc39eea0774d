import type { TimedPatch } from "../control/offline";
import type { Graph } from "../graph/graph";
import { restoreGraph, type StoredGraph } from "../graph/stored";
import { isParameterName, LINE_PREFIX } from "../parameters/table";
import { followReference, type Resource, readResource } from "./resource-file";

/** What every Resource may store, and no sound depends on. */
const GODOT_PROPERTY = /^(resource_|metadata\/|script$)/;

function graphOf({ properties }: Resource): Graph {
  return restoreGraph((properties.data ?? {}) as StoredGraph, () => {
    throw new Error("The graph plays a sample, which only Godot can decode. Use bake() there.");
  });
}

/** @internal */
export function patchOf(resource: Resource): TimedPatch {
  const { graph, ...rest } = resource.properties;
  // With a script, any other name is one of its variables. Without one, it is a mistake to report.
  const isSound = (name: string): boolean =>
    rest.script
      ? name === "duration" || name.startsWith(LINE_PREFIX) || isParameterName(name)
      : !GODOT_PROPERTY.test(name);
  const sound = Object.fromEntries(Object.entries(rest).filter(([name]) => isSound(name)));
  return {
    ...sound,
    graph: graph ? graphOf(followReference(resource, "graph", graph, "SynthGraph")) : null,
  };
}

/** A SynthPatch that Godot saved as text. `renderPatch` checks its values. */
export function readPatch(path: string): TimedPatch {
  return patchOf(readResource(path, "SynthPatch"));
}
