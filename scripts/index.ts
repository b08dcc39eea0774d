// The npm package: the graph builder and the offline render, without Godot.

export { InputError } from "./checks";
export { readPatch } from "./cli/patch-file";
export { Curve, FilterMode, Waveform } from "./engine/protocol";
export { Graph } from "./patch/graph";
export { type OfflineOptions, OfflineSynth, type Patch, renderPatch } from "./patch/offline";
export type { Input, Recording, Signal } from "./patch/signal";
export { encodeWav } from "./patch/wav";
