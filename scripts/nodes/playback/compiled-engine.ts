import { type Blob, host, type NativeEngine } from "../../binding";
import type { Blueprint, EnginePort, EngineReport } from "../../control/engine-port";
import type { Command } from "../../engine/protocol";
import type { CompiledGraph } from "../../graph/compile";
import { HostRecording } from "../../graph/signal";
import type { DecodedStream } from "../recordings";

const graphParts = new WeakMap<CompiledGraph, Blob[]>();

/** In the order of `Part`. */
export function partsOf({ setup, graph }: Omit<Blueprint, "sampleRate">): Blob[] {
  const parts = graphParts.get(graph) ?? [
    host.blobOfBuffer(graph.words.buffer),
    ...graph.recordings.map((recording) =>
      recording instanceof HostRecording
        ? (recording as DecodedStream).pairs
        : host.blobOfBuffer(recording.samples.buffer),
    ),
  ];
  graphParts.set(graph, parts);
  return [host.blobOfBuffer(setup.buffer), ...parts];
}

/** The compiled engine in the native host. */
export class CompiledEngine implements EnginePort {
  private constructor(readonly native: NativeEngine) {}

  static build(blueprint: Blueprint): CompiledEngine {
    return new CompiledEngine(host.newEngine(partsOf(blueprint), blueprint.sampleRate));
  }

  send(kind: Command, seconds: number, a: number, b: number, c: number): void {
    this.native.send(kind, seconds, a, b, c);
  }

  deliver(capacity: number): void {
    this.native.deliver(capacity);
  }

  adopt(built: this, voiceLimit: number, keepsVoices: boolean): void {
    this.native.adopt(voiceLimit, keepsVoices, built.native);
  }

  status(word: number): number {
    return this.native.status(word);
  }

  takeReport(): EngineReport | undefined {
    return this.native.takeReport();
  }
}
