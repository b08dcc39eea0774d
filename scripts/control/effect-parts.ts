import { Setup } from "../engine/protocol";
import type { CompiledGraph } from "../graph/compile";
import { Graph } from "../graph/graph";
import { DEFAULT_SOUND } from "../parameters/table";
import { STOCK_VOICE } from "../sound/stock-voice";
import { type LineValues, type Part, setupOf } from "./engine-port";

let passThrough: CompiledGraph | undefined;

function passThroughGraph(): CompiledGraph {
  const graph = new Graph();
  graph.output(graph.input(0), graph.input(1));
  return graph.compile();
}

/** Returns the parts of an effect's engine. The stock voice stands for no graph, which leaves the sound unchanged. */
export function effectParts(given: CompiledGraph, lines: LineValues, mix: number): Part[] {
  passThrough ??= passThroughGraph();
  const graph = given === STOCK_VOICE ? passThrough : given;
  const setup = setupOf(graph, lines, DEFAULT_SOUND);
  setup[Setup.IsEffect] = 1;
  setup[Setup.WetShare] = mix;
  return [setup, graph];
}
