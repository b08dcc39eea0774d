import {
  choice,
  flag,
  floatList,
  InputError,
  integer,
  number,
  type Range,
  refuse,
  text,
} from "../checks";
import type { Op } from "../engine/protocol";
import { checkSampleRate, MAX_GRAPH_SIGNALS, SIGNAL_VALUES } from "../parameters/limits";
import { type CompiledGraph, compile } from "./compile";
import {
  type AnyRecording,
  HostRecording,
  type Input,
  Points,
  type Recording,
  Signal,
  type ZoneSource,
} from "./signal";
import type { SignalArgument, SignalType } from "./signal-type";
import { SIGNAL_TYPES, type SignalName } from "./signal-types";
import type { CodeSource } from "./signals/custom";
import { Stages } from "./stages";
import { MAX_CURVE_POINTS } from "./tables";

/** A builder method's name, and its checked arguments. */
export interface Call {
  readonly name: SignalName;
  readonly values: readonly unknown[];
  /** The title of the frame that the graph editor shows the signal in. */
  readonly frame?: string;
}

function checkRecording(value: unknown, name: string): AnyRecording {
  if (value instanceof HostRecording) return value;
  const { samples, sampleRate, loopStart = 0, loopEnd = 0 } = (value ?? {}) as Partial<Recording>;
  if (!(samples instanceof Float32Array) || samples.length % 2 !== 0) {
    refuse(name, value, "a recording: { samples: a Float32Array of stereo pairs, sampleRate }");
  }
  checkSampleRate(sampleRate, `${name}.sampleRate`);
  for (const frame of [loopStart, loopEnd]) number(SIGNAL_VALUES)(frame, `A loop point of ${name}`);
  return value as Recording;
}

function checkBank(value: unknown, name: string): unknown {
  const isBank = typeof (value as ZoneSource | undefined)?.zoneTable === "function";
  return value === null || isBank ? value : refuse(name, value, "a bank");
}

export class GraphCore {
  /** The call that made each signal, in order. This is all that has to be stored. */
  readonly calls: Call[] = [];
  outputs: readonly [left: Input, right: Input] | undefined;
  private readonly indices = new Map<Signal, number>();
  private readonly stages = new Stages();
  private frameTitle: string | undefined;
  private compiled: { outputs: unknown; program: CompiledGraph } | undefined;

  /** Adds a signal by its builder method's name. */
  call(name: SignalName, given: readonly unknown[]): Signal {
    if (this.indices.size >= MAX_GRAPH_SIGNALS) {
      throw new InputError(`The graph is full. The limit is ${MAX_GRAPH_SIGNALS} signals.`);
    }
    const type: SignalType = SIGNAL_TYPES[name];
    const values = type.arguments.map((argument, position) =>
      this.check(argument, given[position] === undefined ? argument.initial : given[position]),
    );
    const signal = type.make(...(values as never));
    this.stages.add(signal, type.isPerNote ? name : undefined);
    this.keep(signal);
    this.calls.push({ name, values, frame: this.frameTitle });
    return signal;
  }

  /** An engine step that has no builder method. A graph with one cannot be stored. @internal */
  primitive(op: Op, ...inputs: Input[]): Signal {
    return this.keep(new Signal(op, inputs));
  }

  /** The graph editor shows the signals that `build` adds in a frame with this title. Frames do not nest. */
  framed<Result>(title: string | undefined, build: () => Result): Result {
    const outer = this.frameTitle;
    this.frameTitle = title;
    try {
      return build();
    } finally {
      this.frameTitle = outer;
    }
  }

  /** Names what is heard. With no `right`, both channels get `left`. */
  output(left: Input, right: Input | null = null): void {
    const checked = this.checkInput(left, "left", SIGNAL_VALUES);
    const outputs = [checked, this.checkInput(right ?? checked, "right", SIGNAL_VALUES)] as const;
    this.stages.checkJoin(outputs);
    this.outputs = outputs;
  }

  indexOf(signal: Signal): number | undefined {
    return this.indices.get(signal);
  }

  /** Returns the compiled graph, which is cached until `output` is called again. @internal */
  compile(): CompiledGraph {
    const { outputs } = this;
    if (!outputs) throw new InputError("The graph has no output. Call output() on it first.");
    if (this.compiled?.outputs !== outputs) {
      this.compiled = { outputs, program: compile([...this.indices.keys()], outputs) };
    }
    return this.compiled.program;
  }

  private keep(signal: Signal): Signal {
    this.indices.set(signal, this.indices.size);
    return signal;
  }

  private check(argument: SignalArgument, value: unknown): unknown {
    switch (argument.kind) {
      case "input":
        return this.checkInput(value, argument.name, argument.range);
      case "number":
        return number(argument.range)(value, argument.name);
      case "integer":
        return integer(argument.range)(value, argument.name);
      case "flag":
        return flag(value, argument.name);
      case "list":
        return floatList(argument.range, argument.lengths)(value, argument.name);
      case "points":
        return new Points(
          floatList(SIGNAL_VALUES, { min: 2, max: 2 * MAX_CURVE_POINTS })(value, argument.name),
        );
      case "choice":
        return choice(argument.choices)(value, argument.name);
      case "name":
      case "spectra":
        return text(value, argument.name);
      case "code":
        return text(typeof value === "function" ? `${value}` : value, argument.name);
      case "bank":
        return checkBank(value, argument.name);
      case "recording":
        return checkRecording(value, argument.name);
    }
  }

  private checkInput(value: unknown, name: string, range: Range): Input {
    if (Number.isFinite(value)) return number(range)(value, name);
    if (value instanceof Signal && this.indices.has(value)) return value;
    const allowed = "a finite number or a signal of this graph";
    if (!(value instanceof Signal)) refuse(name, value, allowed);
    throw new InputError(`${name} cannot be a signal of another graph. Expected ${allowed}.`);
  }
}

type CamelCase<Name> = Name extends `${infer First}_${infer Rest}`
  ? `${First}${Capitalize<Rest>}`
  : Name;

/** Each has its name in Godot, and the same in camel case. */
export type BuilderMethods = {
  [Name in Exclude<SignalName, "code"> as
    | Name
    | CamelCase<Name>]: (typeof SIGNAL_TYPES)[Name] extends SignalType<infer Arguments>
    ? (...values: Arguments) => Signal
    : never;
} & { code(source: CodeSource, inputs?: readonly Input[]): Signal };

/** Returns a builder method's arguments with its list, if it has one, spread out. */
export function spreadArguments(name: SignalName, values: readonly unknown[]): readonly unknown[] {
  const { listedFrom, arguments: described }: SignalType = SIGNAL_TYPES[name];
  if (listedFrom === undefined) return values;
  const [list = [], most] = [values[listedFrom], described.length - listedFrom];
  if (!Array.isArray(list) || list.length > most)
    refuse("inputs", list, `an array of up to ${most} signals or numbers`);
  return [...values.slice(0, listedFrom), ...list];
}

for (const name of Object.keys(SIGNAL_TYPES) as SignalName[]) {
  const method = {
    value(this: GraphCore, ...values: unknown[]): Signal {
      return this.call(name, spreadArguments(name, values));
    },
  };
  const camelCase = name.replace(/_(.)/, (_, letter) => letter.toUpperCase());
  Object.defineProperties(GraphCore.prototype, { [name]: method, [camelCase]: method });
}

/** A voice built from signals. Each builder method adds one and returns its handle. */
export type Graph = GraphCore & BuilderMethods;
export const Graph = GraphCore as new () => Graph;
