import type { TimedPatch } from "../control/offline";
import { Graph } from "../graph/graph";
import type { Input } from "../graph/signal";

/** One signal for both channels, or the left and the right. */
export type Outputs = Input | readonly [left: Input, right: Input];
export type Build = (g: Graph) => Outputs;
export type Properties = Omit<TimedPatch, "graph">;

/** The source of a preset that has a graph. `npm run presets` writes its file. */
export interface Preset {
  /** The heading that the editor lists it under. */
  readonly category: string;
  readonly build: Build;
  readonly properties: Properties;
}

export function preset(category: string, build: Build, properties: Properties): Preset {
  return { category, build, properties };
}

export function patchOf({ build, properties }: Preset): TimedPatch & { graph: Graph } {
  const graph = new Graph();
  const [left, right] = [build(graph)].flat();
  graph.output(left, right);
  return { ...properties, graph };
}
