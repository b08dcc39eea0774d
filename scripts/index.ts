// The npm package: the graph builder, sequences and the offline render, without Godot.

export { InputError } from "./checks";
export {
  type OfflineOptions,
  OfflineSynth,
  type Patch,
  renderPatch,
  type TimedPatch,
} from "./control/offline";
export { Effect, type EffectProperties } from "./control/offline-effect";
export { generatePatch, mutatePatch } from "./control/offline-effects";
export {
  type LoopRender,
  measureLoudness,
  renderLoop,
  renderSequence,
  Sequence,
} from "./control/offline-sequence";
export { Curve, FilterMode, FilterSlope, Waveform } from "./engine/protocol";
export { DRUMS } from "./engine/song/protocol";
export { Bank, prepareVorbis } from "./formats/offline-bank";
export { fromSfxr, readBank, readPatch } from "./formats/patch-file";
/** `timbrel/presets` needs this. @internal */
export { patchFromJson } from "./formats/patch-json";
export { encodeMidi, readMidi, readSequence } from "./formats/sequence-file";
export { encodeWav } from "./formats/wav";
export { Graph } from "./graph/graph";
export type { Input, Recording, Signal } from "./graph/signal";
export type { Marker } from "./sequence/composition";
export type { SequenceNote } from "./sequence/heard-notes";
export { Kind } from "./sound/recipes";
