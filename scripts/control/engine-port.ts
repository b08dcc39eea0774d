import { number } from "../checks";
import { Parameter, SETUP_PARAMETERS, Setup, SOUND_PARAMETERS } from "../engine/protocol";
import type { CompiledGraph } from "../graph/compile";
import type { Line } from "../graph/signal";
import { SIGNAL_VALUES } from "../parameters/limits";
import type { SoundValue } from "../parameters/rows";
import { PARAMETERS, type Sound, type SoundParameter, toNumber } from "../parameters/table";

export interface EngineReport {
  /** A `Report`, or a `SongReport`. */
  readonly kind: number;
  seconds: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

export type Words = Float64Array<ArrayBuffer>;

/** Words that the host copies once, however many engines are given them. */
export class SharedPart {
  /** The native host's copy of the words. There is none under Node. */
  copy: { store(word: number, value: number): void } | undefined;

  constructor(readonly words: Words) {}

  /** Writes one word. Every engine that has this part sees the new value. */
  store(word: number, value: number): void {
    this.words[word] = value;
    this.copy?.store(word, value);
  }
}

/** One part of an engine. A compiled graph expands to several: its program and its recordings. */
export type Part = Words | SharedPart | CompiledGraph;

/** What an engine is built from. */
export interface EngineSpec {
  readonly parts: readonly Part[];
  readonly sampleRate: number;
}

/** The values that have been given to lines, by name. They outlast a change of graph. */
export type LineValues = ReadonlyMap<string, number>;

export function lineValue({ name, initial, range }: Line, values: LineValues): number {
  return number(range ?? SIGNAL_VALUES)(values.get(name) ?? initial, name);
}

const graphIds = new WeakMap<CompiledGraph, number>();
let lastGraphId = 0;

/** Returns the number by which an engine knows that it already has a graph. */
export function idOf(graph: CompiledGraph): number {
  if (!graphIds.has(graph)) graphIds.set(graph, ++lastGraphId);
  return graphIds.get(graph) as number;
}

/** Makes an instrument's setup. `sound` is left out for a synth that already has its parameters. */
export function setupOf(graph: CompiledGraph, lines: LineValues, sound?: Sound): Words {
  const setup = new Float64Array(SETUP_PARAMETERS + SOUND_PARAMETERS + graph.lines.size);
  setup[Setup.SlowestSpeed] = 1;
  setup[Setup.GraphId] = idOf(graph);
  setup[SETUP_PARAMETERS + Parameter.Expression] = 1;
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
  /**
   * Sends a command without waiting. If another thread is rendering, the command is carried out
   * before its next block.
   */
  send(kind: number, seconds: number, a: number, b: number, c: number): void;
  /**
   * Has the engine receive all commands that were sent, and makes room for `capacity` commands and
   * their reports.
   */
  deliver(capacity: number): void;
  /** Gives the engine new parts, with which it plays on. In Godot, other threads may call in meanwhile. */
  load(parts: readonly Part[]): void;
  /** A word of the status, as of the latest command or block. */
  status(word: number): number;
  takeReport(): EngineReport | undefined;
  /** Returns how long one note of a new engine lasts in seconds, or 0 if it does not end. */
  measureLength(): number;
}

/** In Godot, other threads may call in while an engine is being built. */
export type PortBuilder<Port> = (spec: EngineSpec) => Port;
