import { MAX_RENDER_FRAMES, STATUS_WORDS } from "../engine/protocol";
import type { Recording } from "../graph/signal";
import { engineBinary } from "./engine-binary";
import type { Blueprint, EnginePort, EngineReport } from "./engine-port";

/** engine/entry.ts as a host sees it: arrays are addresses in `memory`. */
interface EngineExports {
  readonly memory: { readonly buffer: ArrayBuffer };
  build(sampleRate: number): void;
  layout(): number;
  giveWay(voiceLimit: number, keepsVoices: boolean): void;
  takeOver(keepsVoices: boolean): void;
  submit(kind: number, seconds: number, a: number, b: number, c: number): void;
  status(): number;
  render(frames: number): number;
  pull(frames: number, mixRate: number, speed: number): number;
  keepStep(mixerSeconds: number): void;
  measureCue(): number;
  startCue(fromSeconds: number, variant: number, wasPlaying?: boolean): void;
}

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { exports: EngineExports };
};

let compiled: object | undefined;

export function partsOf({ parts }: Blueprint): Uint8Array[] {
  return parts
    .flatMap((part): ArrayBufferView[] =>
      part instanceof Float64Array
        ? [part]
        : [part.words, ...part.recordings.map((recording) => (recording as Recording).samples)],
    )
    .map(({ buffer, byteOffset, byteLength }) => new Uint8Array(buffer, byteOffset, byteLength));
}

/** The engine as WebAssembly, run by the JavaScript engine at hand. */
export class LocalEngine implements EnginePort {
  wasm: EngineExports;
  /** Changes hands with `wasm`, whose imports act on it. */
  private link: { reports: EngineReport[]; predecessor?: EngineExports } = { reports: [] };

  constructor(blueprint: Blueprint) {
    const { link } = this;
    const parts = partsOf(blueprint);
    const host = {
      report: (kind: number, seconds: number, a: number, b: number, c: number) =>
        link.reports.push({ kind, seconds, a, b, c }),
      partBytes: (index: number) => parts[index].length,
      readPart: (index: number, to: number, bytes: number) =>
        new Uint8Array(wasm.memory.buffer).set(parts[index].subarray(0, bytes), to),
      inherit: (to: number, from: number, bytes: number) => {
        const { buffer } = (link.predecessor as EngineExports).memory;
        new Uint8Array(wasm.memory.buffer).set(new Uint8Array(buffer, from, bytes), to);
      },
    };
    compiled ??= new WebAssembly.Module(engineBinary());
    const wasm = new WebAssembly.Instance(compiled, { host }).exports;
    wasm.build(blueprint.sampleRate);
    this.wasm = wasm;
  }

  static build(blueprint: Blueprint): LocalEngine {
    return new LocalEngine(blueprint);
  }

  send(kind: number, seconds: number, a: number, b: number, c: number): void {
    this.wasm.submit(kind, seconds, a, b, c);
  }

  /** Nothing is ever on its way. */
  deliver(_capacity: number): void {}

  adopt(built: this, voiceLimit: number, mayKeepVoices: boolean): void {
    const keepsVoices = mayKeepVoices && built.wasm.layout() === this.wasm.layout();
    this.wasm.giveWay(voiceLimit, keepsVoices);
    this.link = Object.assign(built.link, { reports: this.link.reports, predecessor: this.wasm });
    this.wasm = built.wasm;
    this.wasm.takeOver(keepsVoices);
    this.link.predecessor = undefined;
  }

  /** Left and right in turn: for a mixer if `mixRate` is given, and else at the engine's own rate. */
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

  status(word: number): number {
    return new Float64Array(this.wasm.memory.buffer, this.wasm.status(), STATUS_WORDS)[word];
  }

  measureCue(): number {
    return this.wasm.measureCue();
  }

  takeReport(): EngineReport | undefined {
    return this.link.reports.shift();
  }
}
