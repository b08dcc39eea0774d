import { number } from "../checks";
import {
  type Command,
  type Report,
  SETUP_PARAMETERS,
  Setup,
  SOUND_PARAMETERS,
} from "../engine/protocol";
import type { CompiledGraph } from "../graph/compile";
import type { Line } from "../graph/signal";
import { SIGNAL_VALUES } from "../parameters/limits";
import type { SoundValue } from "../parameters/rows";
import { PARAMETERS, type Sound, type SoundParameter, toNumber } from "../parameters/table";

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

/** The values that have been given to lines, by name. They outlast a change of graph. */
export type LineValues = ReadonlyMap<string, number>;

export function lineValue({ name, initial, range }: Line, values: LineValues): number {
  return number(range ?? SIGNAL_VALUES)(values.get(name) ?? initial, name);
}

/** Without a `sound`, it is for an engine that takes over from another. */
export function setupOf(
  graph: CompiledGraph,
  lines: LineValues,
  sound?: Sound,
): Float64Array<ArrayBuffer> {
  const setup = new Float64Array(SETUP_PARAMETERS + SOUND_PARAMETERS + graph.lines.size);
  setup[Setup.SlowestSpeed] = 1;
  for (const line of graph.lines.values())
    setup[SETUP_PARAMETERS + line.index] = lineValue(line, lines);
  if (sound)
    for (const parameter of PARAMETERS) writeSetup(setup, parameter, sound[parameter.name]);
  return setup;
}

export function writeSetup(
  setup: Float64Array,
  { index }: SoundParameter,
  value: SoundValue,
): void {
  if (typeof value === "object") setup.set(value, Setup.Arpeggio);
  setup[SETUP_PARAMETERS + index] = toNumber(value);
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
