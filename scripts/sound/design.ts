import type { CompiledGraph } from "../graph/compile";
import type { Sound } from "../parameters/table";

/** All that a patch holds. */
export interface Design {
  readonly sound: Sound;
  readonly duration: number;
  readonly graph: CompiledGraph;
  /** The lines that have been given a value. */
  readonly lines: ReadonlyMap<string, number>;
}
