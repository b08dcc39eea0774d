import type { Choices, Range } from "../checks";
import { SIGNAL_VALUES } from "../parameters/limits";
import type { Signal } from "./signal";

export type SignalArgument = {
  readonly name: string;
  readonly initial?: number | boolean;
  /**
   * Whether the argument was added after the first release. It is not stored at its default, so
   * that release can still read the graph.
   */
  readonly isLate?: boolean;
  /**
   * The value that a new node in the graph editor gets, where there is no default and 0 would not
   * do.
   */
  readonly usual?: number | string | Float32Array;
} & (
  | { readonly kind: "input" | "number" | "integer"; readonly range: Range }
  | { readonly kind: "choice"; readonly choices: Choices }
  | { readonly kind: "name"; readonly names?: readonly string[] }
  | { readonly kind: "list"; readonly range: Range; readonly lengths: Range }
  | { readonly kind: "flag" | "recording" | "bank" | "points" | "spectra" | "code" }
);

/**
 * The definition of a builder method, from which its checks, help, stored form and Godot method
 * follow.
 */
export interface SignalType<Arguments extends unknown[] = never> {
  readonly help: string;
  /** The first version of the stored form that has this signal, if that is not 1. */
  readonly since?: number;
  /** Whether the signal belongs to one note, and so cannot come after `sum_voices`. */
  readonly isPerNote?: boolean;
  readonly arguments: readonly SignalArgument[];
  /** From this position on, the builder method takes its arguments as one array. They are stored one by one. */
  readonly listedFrom?: number;
  readonly make: (...values: Required<Arguments>) => Signal;
}

export function define<Arguments extends unknown[]>(
  type: SignalType<Arguments>,
): SignalType<Arguments> {
  return type;
}

export function input(name: string, range = SIGNAL_VALUES, initial?: number): SignalArgument {
  return { name, kind: "input", range, initial };
}

export function late(argument: SignalArgument): SignalArgument {
  return { ...argument, isLate: true };
}

export function usually(usual: number, argument: SignalArgument): SignalArgument {
  return { ...argument, usual };
}

export const HERTZ = usually(440, input("hz"));
export const UNIT_PEAK = { peak: 1 };
export const LEVELS: Range = { min: 0, max: 1 };
