import { type Command, type Report, Setup, SOUND_PARAMETERS } from "../engine/protocol";
import type { CompiledGraph } from "../graph/compile";

export interface EngineReport {
  readonly kind: Report;
  seconds: number;
  readonly note: number;
}

/** What an engine is built from. */
export interface Blueprint {
  /** As `Setup` lays it out. */
  readonly setup: Float64Array<ArrayBuffer>;
  readonly graph: CompiledGraph;
  readonly sampleRate: number;
}

export function blankSetup(): Float64Array<ArrayBuffer> {
  const setup = new Float64Array(Setup.Parameters + SOUND_PARAMETERS);
  setup[Setup.SlowestSpeed] = 1;
  return setup;
}

/** One engine, wherever it runs: compiled in Godot, or as WebAssembly under Node. */
export interface EnginePort {
  /** Never waits. If another thread renders, the command reaches it with its next block. */
  send(kind: Command, seconds: number, a: number, b: number, c: number): void;
  /** Hands over all that was sent, and makes room for this many commands and their reports. */
  deliver(capacity: number): void;
  /** Goes on with the voices of a newly built engine, which is used up by this. */
  adopt(built: this, voiceLimit: number, keepsVoices: boolean): void;
  /** A word of the status, as of the latest command or block. */
  status(word: number): number;
  takeReport(): EngineReport | undefined;
}

/** In Godot, other threads may call in while an engine is being built. */
export type PortBuilder<Port> = (blueprint: Blueprint) => Port;
