// The npm package: the graph builder and the offline render, without Godot.

export { InputError } from "./checks";
export {
  type OfflineOptions,
  OfflineSynth,
  type Patch,
  renderPatch,
  type TimedPatch,
} from "./control/offline";
export { generatePatch, mutatePatch } from "./control/offline-effects";
export { Curve, FilterMode, FilterSlope, Waveform } from "./engine/protocol";
export { readPatch } from "./formats/patch-file";
export { encodeWav } from "./formats/wav";
export { Graph } from "./graph/graph";
export type { Input, Recording, Signal } from "./graph/signal";
export { Kind } from "./sound/recipes";
