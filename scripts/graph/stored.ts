// A graph as plain data: the builder calls that made it. docs/graphs.md describes the format.

import { InputError, refuse } from "../checks";
import { type Call, Graph } from "./graph";
import { type AnyRecording, type Input, Signal, type ZoneSource } from "./signal";
import type { SignalArgument } from "./signal-type";
import { isSignalName, SIGNAL_TYPES, type SignalName } from "./signal-types";

export const GRAPH_FORMAT_VERSION = 3;

export type Stored =
  number | boolean | string | Float32Array | AnyRecording | ZoneSource | null | Stored[];

export interface StoredGraph {
  readonly version: number;
  /** Each is a method's name and its arguments. `[n]` is the handle of the nth signal. */
  readonly signals: Stored[];
  /** The left and the right output, or an empty list if the graph has none. */
  readonly output: Stored[];
  /** Each is a title, and then the handles of its signals. A graph that has none lacks this. */
  readonly frames?: Stored[];
}

/** A stored graph as it comes from a file, before it has been checked. */
type GivenGraph = { readonly [Field in keyof StoredGraph]: unknown };

/** Turns the resources that a stored graph refers to into what its signals take. */
export interface Decoder {
  recording(stream: unknown, name: string): AnyRecording;
  bank(bank: unknown, name: string): ZoneSource | null;
}

/**
 * Returns the oldest format version that has all of these signals, so that an earlier release still
 * opens what it can play.
 */
export function versionFor(names: readonly SignalName[]): number {
  return Math.max(1, ...names.map((name) => SIGNAL_TYPES[name].since ?? 1));
}

export function valuesToStore({ name, values }: Call): readonly unknown[] {
  const isNeeded = ({ isLate, initial }: SignalArgument, i: number): boolean =>
    !isLate || values[i] !== initial;
  return values.slice(0, SIGNAL_TYPES[name].arguments.findLastIndex(isNeeded) + 1);
}

/** `titles` holds the title of each signal's frame. */
export function framesToStore(
  titles: readonly (string | undefined)[],
): Pick<StoredGraph, "frames"> {
  const frames = new Map<string, Stored[]>();
  for (const [index, title] of titles.entries()) {
    if (title === undefined) continue;
    const frame = frames.get(title) ?? [title];
    frames.set(title, frame);
    frame.push([index]);
  }
  return frames.size > 0 ? { frames: [...frames.values()] } : {};
}

/**
 * Returns the title of each signal's frame, by the signal's index. Frames do not affect the sound,
 * so a damaged one is ignored.
 */
export function frameTitles(frames: unknown): Map<number, string> {
  const titles = new Map<number, string>();
  for (const frame of Array.isArray(frames) ? frames : []) {
    const [title, ...handles] = Array.isArray(frame) ? frame : [];
    for (const handle of typeof title === "string" ? handles : []) titles.set(handle?.[0], title);
  }
  return titles;
}

export function storeGraph(graph: Graph): StoredGraph {
  const store = (value: unknown): Stored =>
    value instanceof Signal ? [graph.indexOf(value) as number] : (value as Stored);
  return {
    version: versionFor(graph.calls.map(({ name }) => name)),
    signals: graph.calls.map((call) => [call.name, ...valuesToStore(call).map(store)]),
    output: graph.outputs?.map(store) ?? [],
    ...framesToStore(graph.calls.map(({ frame }) => frame)),
  };
}

function list(value: unknown, name: string): unknown[] {
  return Array.isArray(value) ? value : refuse(name, value, "an array");
}

/** Throws an `InputError` that names the argument at fault. */
export function replay(stored: GivenGraph, decode: Decoder): Graph {
  const graph = new Graph();
  const handles: Signal[] = [];
  const titles = frameTitles(stored.frames);
  const restore = (value: unknown): unknown => {
    if (!Array.isArray(value)) return value;
    const isIndex = value.length === 1 && Number.isInteger(value[0]);
    return (
      (isIndex && handles[value[0]]) ||
      refuse(
        "a handle",
        `[${value.map((item) => (typeof item === "number" ? item : "..."))}]`,
        "an earlier signal's index",
      )
    );
  };
  for (const entry of list(stored.signals, "signals")) {
    const [name, ...values] = list(entry, `signal ${handles.length}`);
    if (!isSignalName(name))
      refuse(
        `signal ${handles.length}`,
        name,
        "a builder method's name. A newer Timbrel may know it",
      );
    const described = SIGNAL_TYPES[name].arguments;
    if (values.length > described.length) refuse(name, values, `${described.length} arguments`);
    const restored = values.map((value, i) => {
      const { kind, name } = described[i];
      return kind === "recording" || kind === "bank" ? decode[kind](value, name) : restore(value);
    });
    handles.push(graph.framed(titles.get(handles.length), () => graph.call(name, restored)));
  }
  const [left, right] = list(stored.output, "output").map(restore) as Input[];
  if (left !== undefined) graph.output(left, right);
  return graph;
}

/** Replays the calls, so a stored graph meets every check that a new one does. */
export function restoreGraph(stored: GivenGraph, decode: Decoder): Graph {
  if (typeof stored.version === "number" && stored.version > GRAPH_FORMAT_VERSION) {
    throw new InputError(
      `The graph has format version ${stored.version}, and this Timbrel reads up to ` +
        `${GRAPH_FORMAT_VERSION}. Update the addon.`,
    );
  }
  try {
    if (!Number.isInteger(stored.version) || (stored.version as number) < 1)
      refuse("version", stored.version, `a version from 1 to ${GRAPH_FORMAT_VERSION}`);
    return replay(stored, decode);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`The stored graph is damaged: ${error.message}`);
  }
}
