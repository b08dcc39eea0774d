import { type Blob, host, type NativeEngine } from "../../binding";
import {
  type Blueprint,
  type EnginePort,
  type EngineReport,
  type Part,
  SharedPart,
} from "../../control/engine-port";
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
  const blobs: Blob[] = [];
  for (const part of parts) {
    if (part instanceof SharedPart) {
      part.copy ??= host.blobOfBuffer(part.words.buffer);
      blobs.push(part.copy);
    } else if (part instanceof Float64Array) blobs.push(host.blobOfBuffer(part.buffer));
    else blobs.push(...blobsOfGraph(part));
  }
  return blobs;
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

  load(parts: readonly Part[]): void {
    this.native.load(blobsOf(parts));
  }

  status(word: number): number {
    return this.native.status(word);
  }

  measureLength(): number {
    return this.native.measureLength();
  }

  takeReport(): EngineReport | undefined {
    return this.native.takeReport();
  }
}
