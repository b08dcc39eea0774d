import { type Blob, host, type NativeEngine } from "../../binding";
import type { Blueprint, EnginePort, EngineReport, Part } from "../../control/engine-port";
import type { CompiledGraph } from "../../graph/compile";
import { HostRecording } from "../../graph/signal";
import type { DecodedStream } from "../recordings";

const graphBlobs = new WeakMap<CompiledGraph, Blob[]>();

function blobsOfGraph(graph: CompiledGraph): Blob[] {
  const blobs = graphBlobs.get(graph) ?? [
    host.blobOfBuffer(graph.words.buffer),
    ...graph.recordings.map((recording) =>
      recording instanceof HostRecording
        ? (recording as DecodedStream).pairs
        : host.blobOfBuffer(recording.samples.buffer),
    ),
  ];
  graphBlobs.set(graph, blobs);
  return blobs;
}

export function blobsOf(parts: readonly Part[]): Blob[] {
  return parts.flatMap((part) =>
    part instanceof Float64Array ? host.blobOfBuffer(part.buffer) : blobsOfGraph(part),
  );
}

/** The compiled engine in the native host. */
export class CompiledEngine implements EnginePort {
  private constructor(readonly native: NativeEngine) {}

  static build(blueprint: Blueprint): CompiledEngine {
    return new CompiledEngine(host.newEngine(blobsOf(blueprint.parts), blueprint.sampleRate));
  }

  send(kind: number, seconds: number, a: number, b: number, c: number): void {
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

  measureCue(): number {
    return this.native.measureCue();
  }

  takeReport(): EngineReport | undefined {
    return this.native.takeReport();
  }
}
