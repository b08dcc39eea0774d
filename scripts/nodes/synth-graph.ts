import {
  argument,
  BOOL,
  builtIn,
  enumOf,
  exported,
  float,
  floatArray,
  fromArray,
  GodotObject,
  godotClass,
  host,
  int,
  isVariant,
  type Method,
  method,
  object,
  reportError,
  STRING,
  STRING_NAME,
  type Type,
  toArray,
  toDictionary,
  toFloatArray,
  toFloats,
  toVectors,
  type Value,
  type Variant,
  VariantType,
  variant,
  virtual,
} from "../binding";
import { InputError, refuse } from "../checks";
import { Graph, spreadArguments } from "../graph/graph";
import { type Input, Points, type Signal } from "../graph/signal";
import type { SignalArgument } from "../graph/signal-type";
import { SIGNAL_TYPES, type SignalName } from "../graph/signal-types";
import { restoreGraph, type Stored, storeGraph } from "../graph/stored";
import { interruptibly } from "../interruptibly";
import { starterVoice } from "../sound/starter-voice";
import { BankReference, referToBank } from "./bank-reference";
import { DecodedStream, decode } from "./recordings";
import { type ResourceHolder, refuseCycle } from "./resource-cycles";

@godotClass({
  name: "SynthSignal",
  base: "RefCounted",
  help: "A signal of a SynthGraph.\n\nThe graph's methods return one, and take it as an input.",
  example: `var g := SynthGraph.new()
var tone: SynthSignal = g.oscillator(Synth.WAVEFORM_SINE, g.pitch())
g.output(g.multiply(tone, g.envelope(0.01, 0.2, 0.5, 0.3)))
var synth := MonoSynth.new()
add_child(synth)
synth.graph = g
synth.play_note("A4", 0.3)`,
})
class SynthSignal extends GodotObject {
  signal: Signal | undefined;
}

/** An input may be any Variant here, since the graph checks it. */
const INPUT = variant((value) => SynthSignal.of(value)?.signal ?? value);

const INPUTS: Type<unknown[]> = {
  ...builtIn("Array"),
  check(value, name) {
    if (Array.isArray(value)) return value;
    if (!isVariant(value, VariantType.Array)) refuse(name, value, "an Array");
    return fromArray(value).map((item) => INPUT.check(item, name));
  },
  toGodot: () => toArray([]),
};

/** GDScript passes an Array of vectors as it is. The graph checks the numbers. */
function checkPoints(value: unknown, name: string): Float32Array {
  const isArray =
    isVariant(value, VariantType.Array) &&
    fromArray(value).every((item) => isVariant(item, VariantType.Vector2));
  if (isArray) return toFloats(host.construct(VariantType.PackedVector2Array, value));
  return isVariant(value, VariantType.PackedVector2Array)
    ? toFloats(value)
    : refuse(name, value, "a PackedVector2Array");
}

function typeOf(described: SignalArgument): Type {
  switch (described.kind) {
    case "input":
      return INPUT;
    case "number":
      return float();
    case "integer":
      return int();
    case "flag":
      return BOOL;
    case "list":
      return floatArray((items) => items);
    case "points":
      return { ...builtIn("PackedVector2Array"), check: checkPoints };
    case "spectra":
    case "code":
      return STRING;
    case "name":
      return STRING_NAME;
    case "recording":
      return { ...object("AudioStream"), check: decode };
    case "bank":
      return { ...object("SynthBank"), check: referToBank };
    case "choice":
      return enumOf("Synth", described.choices);
  }
}

const RESOURCE_SIGNALS = Object.entries(SIGNAL_TYPES)
  .filter(([, type]) => type.arguments.some(({ kind }) => kind === "bank" || kind === "recording"))
  .map(([name]) => name);

/** The banks and the streams among a signal's arguments. */
function resourcesIn(values: readonly unknown[]): Variant[] {
  return values.flatMap((value) => {
    if (value instanceof BankReference) return value.resource;
    return value instanceof DecodedStream ? value.stream : [];
  });
}

function resourcesOf({ calls }: Graph): Variant[] {
  return calls
    .filter(({ name }) => RESOURCE_SIGNALS.includes(name))
    .flatMap(({ values }) => resourcesIn(values));
}

const BUILDER_METHODS = Object.entries(SIGNAL_TYPES).map(
  ([name, type]): Method<SynthGraph> => ({
    name,
    help: type.help,
    arguments: [
      ...type.arguments
        .slice(0, type.listedFrom)
        .map((each) => argument(each.name, typeOf(each), each.initial)),
      ...(type.listedFrom === undefined ? [] : [argument("inputs", INPUTS, [] as never)]),
    ],
    result: object("SynthSignal"),
    run: (owner, values) => {
      if (RESOURCE_SIGNALS.includes(name)) refuseCycle(owner.self, ...resourcesIn(values));
      const signal = owner
        .intact()
        .call(name as SignalName, spreadArguments(name as SignalName, values));
      owner.revision++;
      const handle = host.create("SynthSignal");
      (SynthSignal.of(handle) as SynthSignal).signal = signal;
      return handle;
    },
  }),
);

function storedToGodot(value: Stored): Value {
  if (Array.isArray(value)) {
    const isHandle = value.length === 1 && typeof value[0] === "number";
    return toArray(isHandle ? [BigInt(value[0] as number)] : value.map(storedToGodot));
  }
  if (value instanceof Points) return toVectors(value);
  if (value instanceof Float32Array) return toFloatArray(value);
  if (value instanceof BankReference) return value.resource;
  return value !== null && typeof value === "object" ? (value as DecodedStream).stream : value;
}

/** A stored graph is three arrays deep, which also bounds an array that contains itself. */
function storedFromGodot(value: Value, depth = 3): unknown {
  if (
    isVariant(value, VariantType.PackedFloat32Array) ||
    isVariant(value, VariantType.PackedVector2Array)
  )
    return toFloats(value);
  if (depth === 0 || !isVariant(value, VariantType.Array)) return value;
  return fromArray(value).map((item) => storedFromGodot(item, depth - 1));
}

@godotClass<SynthGraph>({
  name: "SynthGraph",
  base: "Resource",
  help:
    "A voice of your own, built from signals as in Pure Data.\n\n" +
    "Each method adds a signal and returns its handle; an input is a handle or a number. The " +
    "graph runs once for each voice, and a voice ends once it is released and its output has died away.",
  example: `var g := SynthGraph.new()
var burst := g.multiply(g.oscillator(Synth.WAVEFORM_WHITE_NOISE, 0.0), g.envelope(0.0, 0.01, 0.0, 0.0))
g.output(g.string(burst, g.pitch(), g.line("ring", 2.0, 0.1, 8.0)))
var synth := PolySynth.new()
add_child(synth)
synth.graph = g
synth.play_note("E3", 0.1)`,
  methods: BUILDER_METHODS,
})
export class SynthGraph extends GodotObject implements ResourceHolder {
  /** The synths and patches that hold this graph. */
  readonly listeners = new Set<() => void>();
  /** Whether the graph was loaded from stored data, rather than built by calls. */
  isRestored = false;
  /** This counts the graph's changes. */
  revision = 0;
  private graph = new Graph();
  /** Where the graph editor has each signal, and then the output. */
  private positions: Variant | undefined;
  /** The stored form is cached, since the editor asks for it several times after each edit. */
  private stored: { revision: number; data: Variant } | undefined;
  /** Stored data that could not be read. It is kept, so saving again loses nothing. */
  private damaged: { data: Variant; problem: string } | undefined;

  get data(): Variant {
    if (this.damaged) return this.damaged.data;
    if (this.isEmpty()) return toDictionary({});
    const { revision } = this;
    if (this.stored?.revision !== revision) this.stored = { revision, data: this.store() };
    return this.stored.data.call("duplicate", true);
  }

  @exported({ type: builtIn("Dictionary"), isStorageOnly: true, help: "The graph as it is saved." })
  set data(data: Variant) {
    this.isRestored = true;
    let graph: Graph;
    try {
      const field = (key: string): unknown => storedFromGodot(data.get(key));
      const stored = {
        version: field("version"),
        signals: field("signals"),
        output: field("output"),
        frames: field("frames"),
      };
      graph = data.call("is_empty")
        ? new Graph()
        : interruptibly(() => restoreGraph(stored, { recording: decode, bank: referToBank }));
    } catch (error) {
      if (this.isEmpty() && error instanceof InputError)
        this.damaged = { data, problem: error.message };
      throw error;
    }
    refuseCycle(this.self, ...resourcesOf(graph));
    this.graph = graph;
    const positions = data.get("positions");
    this.positions = isVariant(positions, VariantType.PackedVector2Array) ? positions : undefined;
    this.damaged = undefined;
    this.revision++;
    if (this.hasOutput()) this.emitSignals();
  }

  @method({
    help: "Sets the graph's output. With no `right`, both channels get `left`. Synths that play the graph switch to it at once.",
    arguments: [argument("left", INPUT), argument("right", INPUT, null)],
  })
  output(left: Input, right: Input | null): void {
    this.intact().output(left, right);
    this.revision++;
    this.emitSignals();
  }

  /** Godot calls this before it loads a changed file into the graph. Its players go on until it has an output. */
  @virtual()
  _reset_state(): void {
    this.graph = new Graph();
    this.positions = this.damaged = undefined;
    this.revision++;
  }

  /**
   * Gives the empty graph that the editor's "New SynthGraph" makes a simple voice to start from.
   */
  fillIfNew(): void {
    if (this.isRestored || !this.isEmpty() || !this.self.call("is_built_in")) return;
    this.graph = starterVoice();
    this.revision++;
  }

  /** Sets the graph of a new resource, which nothing plays yet. */
  take(graph: Graph): void {
    this.graph = graph;
    this.revision++;
  }

  heldResources(): Variant[] {
    return resourcesOf(this.graph);
  }

  /** Returns the bank and the preset that each of the graph's `soundfont` signals plays. */
  soundFontCalls(): { bank: Variant; program: number; variation: number }[] {
    return this.graph.calls.flatMap(({ values: [bank, program, variation] }) =>
      bank instanceof BankReference
        ? { bank: bank.resource, program: program as number, variation: variation as number }
        : [],
    );
  }

  /** Returns why the stored data could not be read, or undefined if it could. */
  problem(): string | undefined {
    return this.damaged?.problem;
  }

  readsBus(): boolean {
    return this.graph.calls.some(({ name }) => name === "input");
  }

  hasOutput(): boolean {
    return this.graph.outputs !== undefined;
  }

  intact(): Graph {
    if (this.damaged) throw new InputError(this.damaged.problem);
    return this.graph;
  }

  private store(): Variant {
    const { version, signals, output, frames } = interruptibly(() => storeGraph(this.graph));
    return toDictionary({
      version: BigInt(version),
      signals: storedToGodot(signals),
      output: storedToGodot(output),
      ...(frames && { frames: storedToGodot(frames) }),
      ...(this.positions?.call("size") === signals.length + 1 && { positions: this.positions }),
    });
  }

  private isEmpty(): boolean {
    return this.graph.calls.length === 0 && !this.graph.outputs;
  }

  private emitSignals(): void {
    for (const listener of [...this.listeners]) {
      try {
        listener();
      } catch (error) {
        reportError("SynthGraph", error);
      }
    }
    this.self.callOnLeaving("emit_changed");
  }
}
