import { type Blob, host, type NativeEngine } from "../../binding";
import {
  type EnginePort,
  type EngineReport,
  type EngineSpec,
  type Part,
  SharedPart,
} from "../../control/engine-port";
import type { CompiledGraph } from "../../graph/compile";
import { HostData, HostRecording } from "../../graph/signal";
import { letOthersIn } from "../../interruptibly";
import type { DecodedStream } from "../recordings";

/** A song may have hundreds of parts. Other threads are let in after this many. */
const PARTS_AT_ONCE = 16;

const copies = new WeakMap<ArrayBufferView, Blob>();
const graphBlobs = new WeakMap<CompiledGraph, Blob[]>();

function blobOf(part: CompiledGraph["recordings"][number]): Blob {
  if (part instanceof HostRecording) return (part as DecodedStream).pairs;
  const data = part instanceof HostData ? part.data : part.samples;
  if (!ArrayBuffer.isView(data)) return data as Blob;
  const blob = copies.get(data) ?? host.blobOfBuffer(data.buffer);
  copies.set(data, blob);
  return blob;
}

function blobsOfGraph(graph: CompiledGraph): Blob[] {
  const blobs = graphBlobs.get(graph) ?? [
    host.blobOfBuffer(graph.words.buffer),
    ...graph.recordings.map(blobOf),
  ];
  graphBlobs.set(graph, blobs);
  return blobs;
}

export function blobsOf(parts: readonly Part[]): Blob[] {
  const blobs: Blob[] = [];
  for (const [index, part] of parts.entries()) {
    if (index % PARTS_AT_ONCE === PARTS_AT_ONCE - 1) letOthersIn();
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

  static build(spec: EngineSpec): CompiledEngine {
    return new CompiledEngine(host.newEngine(blobsOf(spec.parts), spec.sampleRate));
  }

  send(kind: number, seconds: number, a: number, b: number, c: number): void {
    this.native.send(kind, seconds, a, b, c);
  }

  deliver(capacity: number): void {
    this.native.deliver(capacity);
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
