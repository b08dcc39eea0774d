import {
  LAST_PARTS,
  MAX_RENDER_FRAMES,
  NOT_FINITE_WARNING,
  Report,
  STATUS_WORDS,
} from "../engine/protocol";
import { HostData, type Recording } from "../graph/signal";
import { engineBinary } from "./engine-binary";
import {
  type EnginePort,
  type EngineReport,
  type EngineSpec,
  type Part,
  SharedPart,
} from "./engine-port";

/** engine/entry.ts as a host sees it: arrays are addresses in `memory`. */
interface EngineExports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): void };
  build(sampleRate: number): void;
  loadParts(): number;
  submit(kind: number, seconds: number, a: number, b: number, c: number): void;
  status(): number;
  render(frames: number): number;
  pull(frames: number, mixRate: number, speed: number): number;
  keepStep(mixerSeconds: number): void;
  effectInput(): number;
  processEffect(frames: number, mixRate: number): number;
  measureLength(): number;
  startPlayback(fromSeconds: number, variant: number, wasPlaying?: boolean): void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: EngineExports };
};

let compiled: object | undefined;

const PAGE_BYTES = 65536;

/** The state behind the engine's imports. */
interface Link {
  parts: Uint8Array[];
  lastParts: Uint8Array[];
  readonly reports: EngineReport[];
}

function viewsOf(part: Part): ArrayBufferView[] {
  if (part instanceof SharedPart) return [part.words];
  if (part instanceof Float64Array) return [part.slice()];
  return [
    part.words,
    ...part.recordings.map((recording) =>
      recording instanceof HostData
        ? (recording.data as ArrayBufferView)
        : (recording as Recording).samples,
    ),
  ];
}

export function bytesOf(parts: readonly Part[]): Uint8Array[] {
  return parts
    .flatMap(viewsOf)
    .map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
}

function instantiate(link: Link): EngineExports {
  /** This throws in the cases where the compiled engine would trap. */
  const partWith = (index: number, bytes: number): Uint8Array => {
    const part = index < LAST_PARTS ? link.parts[index] : link.lastParts[index - LAST_PARTS];
    if (!(bytes >= 0 && bytes <= part?.length))
      throw new RangeError("The engine read outside a part.");
    return part;
  };
  const host = {
    report: (kind: number, seconds: number, a: number, b: number, c: number) =>
      kind === Report.NotFinite
        ? console.warn(NOT_FINITE_WARNING)
        : link.reports.push({ kind, seconds, a, b, c }),
    partBytes: (index: number) => partWith(index, 0).length,
    readPart: (index: number, offset: number, to: number, bytes: number) =>
      new Uint8Array(wasm.memory.buffer).set(
        partWith(index, offset + bytes).subarray(offset, offset + bytes),
        to,
      ),
    partWord: (index: number, word: number) => {
      const { buffer, byteOffset } = partWith(index, 8 * (word + 1));
      return new Float64Array(buffer, byteOffset + 8 * word, 1)[0];
    },
  };
  compiled ??= new WebAssembly.Module(engineBinary());
  const wasm = new WebAssembly.Instance(compiled, { host }).exports;
  return wasm;
}

/** The engine as WebAssembly, run by the JavaScript engine at hand. */
export class LocalEngine implements EnginePort {
  readonly wasm: EngineExports;
  private readonly link: Link;

  constructor({ parts, sampleRate }: EngineSpec) {
    this.link = { parts: bytesOf(parts), lastParts: [], reports: [] };
    this.wasm = instantiate(this.link);
    this.wasm.build(sampleRate);
  }

  static build(spec: EngineSpec): LocalEngine {
    return new LocalEngine(spec);
  }

  send(kind: number, seconds: number, a: number, b: number, c: number): void {
    this.wasm.submit(kind, seconds, a, b, c);
  }

  /** There is nothing to deliver, since `send` carries commands out at once. */
  deliver(_capacity: number): void {}

  load(parts: readonly Part[]): void {
    const { link, wasm } = this;
    [link.lastParts, link.parts] = [link.parts, bytesOf(parts)];
    const missingBytes = wasm.loadParts() - wasm.memory.buffer.byteLength;
    if (missingBytes > 0) {
      wasm.memory.grow(Math.ceil(missingBytes / PAGE_BYTES));
      wasm.loadParts();
    }
    link.lastParts = [];
  }

  /**
   * Returns interleaved stereo frames: at `mixRate` if that is given, and otherwise at the engine's
   * own rate.
   */
  render(frames: number, mixRate?: number, speed = 1): Float32Array {
    const { wasm } = this;
    const samples = new Float32Array(2 * frames);
    for (let done = 0; done < frames; done += MAX_RENDER_FRAMES) {
      const span = Math.min(frames - done, MAX_RENDER_FRAMES);
      const address = mixRate ? wasm.pull(span, mixRate, speed) : wasm.render(span);
      samples.set(new Float32Array(wasm.memory.buffer, address, 2 * span), 2 * done);
    }
    return samples;
  }

  /** Passes interleaved stereo frames through an effect's engine. */
  process(samples: Float32Array, mixRate: number): Float32Array {
    const { wasm } = this;
    const out = new Float32Array(samples.length);
    for (let done = 0; done < samples.length; done += 2 * MAX_RENDER_FRAMES) {
      const block = samples.subarray(done, done + 2 * MAX_RENDER_FRAMES);
      new Float32Array(wasm.memory.buffer, wasm.effectInput(), block.length).set(block);
      out.set(
        new Float32Array(
          wasm.memory.buffer,
          wasm.processEffect(block.length / 2, mixRate),
          block.length,
        ),
        done,
      );
    }
    return out;
  }

  status(word: number): number {
    return new Float64Array(this.wasm.memory.buffer, this.wasm.status(), STATUS_WORDS)[word];
  }

  measureLength(): number {
    return this.wasm.measureLength();
  }

  takeReport(): EngineReport | undefined {
    return this.link.reports.shift();
  }
}
