import type { Command, Report } from "../engine/protocol";
import type { CompiledGraph } from "./compile";

export interface EngineReport {
  readonly kind: Report;
  readonly seconds: number;
  readonly note: number;
}

/** One engine, wherever it runs: compiled in Godot, or as source under Node. */
export interface EnginePort {
  /** Never waits. If another thread renders, the command reaches it with its next block. */
  send(kind: Command, seconds: number, a: number, b: number, c: number): void;
  /** Delivers all that was sent, and then a command that may allocate. */
  configure(kind: Command, a: number): void;
  /** Makes room for this many commands on their way, or waiting for their time. */
  reserve(commands: number): void;
  load(graph: CompiledGraph): void;
  /** A word of the status, as of the latest command or block. */
  status(word: number): number;
  takeReport(): EngineReport | undefined;
}
