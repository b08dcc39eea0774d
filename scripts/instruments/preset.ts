import { Graph } from "../graph/graph";
import type { Input } from "../graph/signal";
import type { Sound } from "../parameters/table";

/** One signal for both channels, or the left and the right. */
export type Outputs = Input | readonly [left: Input, right: Input];
export type Build = (g: Graph) => Outputs;
export type Properties = Partial<Sound> & { readonly duration: number };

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

export function graphOf(build: Build): Graph {
  const graph = new Graph();
  const [left, right] = [build(graph)].flat();
  graph.output(left, right);
  return graph;
}

export function patchOf({ build, properties }: Preset): Properties & { graph: Graph } {
  return { ...properties, graph: graphOf(build) };
}
