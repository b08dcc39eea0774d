// Turns signals into the engine's flat program.

import { Header, Op, SOUND_PARAMETERS, STEP_WORDS, Step } from "../engine/protocol";
import {
  type AnyRecording,
  framesIn,
  type HostData,
  type Input,
  type Line,
  Signal,
  type SignalDetails,
} from "./signal";
import { writeSizes } from "./size";
import { wavetableOf } from "./wavetable";

export interface CompiledLine extends Line {
  /** The line's index among the engine's parameters. */
  readonly index: number;
}

export interface CompiledGraph {
  readonly words: Float64Array<ArrayBuffer>;
  /** The recordings and tables, which follow the program among the engine's parts. */
  readonly recordings: readonly (AnyRecording | HostData)[];
  /** The length of all recordings together. */
  readonly recordedFrames: number;
  readonly lines: ReadonlyMap<string, CompiledLine>;
  /** The indices of the sound parameters that its steps read. */
  readonly parameters: ReadonlySet<number>;
  /** The length of one voice's delay lines, together. */
  readonly delaySeconds: number;
  /** The total length of the delay lines in the stage after `sum_voices`. */
  readonly sharedDelaySeconds: number;
  /** The size of the tables that its units read, and of the states that its voices and its shared stage need for them. */
  readonly tableBytes: number;
  readonly stateBytes: number;
  readonly sharedStateBytes: number;
  readonly isRandom: boolean;
  /** How many zones of SoundFonts one voice may play. 0 if it plays none. */
  readonly layers: number;
}

/** For each signal that the outputs depend on within their own stage, the last signal to read it. */
function findLastReaders(signals: Signal[], outputs: readonly Input[]): Map<Input, Signal | null> {
  const lastReaders = new Map<Input, Signal | null>(outputs.map((output) => [output, null]));
  for (const signal of signals.toReversed()) {
    if (!lastReaders.has(signal) || signal.op === Op.Sum) continue;
    for (const input of signal.inputs) if (!lastReaders.has(input)) lastReaders.set(input, signal);
  }
  return lastReaders;
}

interface Stage {
  readonly outputSteps: readonly number[];
  readonly delaySeconds: number;
  readonly stateBytes: number;
}

class Assembler {
  readonly words: number[] = new Array(Header.Words).fill(0);
  readonly lines = new Map<string, CompiledLine>();
  readonly parameters = new Set<number>();
  readonly recordings: (AnyRecording | HostData)[] = [];
  layers = 0;
  recordedFrames = 0;
  bufferCount = 0;
  tableBytes = 0;
  stepCount = 0;
  isRandom = false;
  private totals = { delaySeconds: 0, stateBytes: 0 };
  private steps = new Map<Input, number>();
  private buffers = new Map<Input, number>();
  private freeBuffers: number[] = [];

  /** Adds the steps that `outputs` need. `summedSteps` are those of the stage before, for each sum. */
  addStage(
    signals: Signal[],
    outputs: readonly Input[],
    summedSteps?: ReadonlyMap<Signal, number>,
  ): Stage {
    const lastReaders = findLastReaders(signals, outputs);
    this.totals = { delaySeconds: 0, stateBytes: 0 };
    this.steps = new Map();
    this.buffers = new Map();
    this.freeBuffers = [...Array(this.bufferCount).keys()];
    for (const signal of signals) {
      const { line, isRandom } = signal.details;
      const isSpent = (input: Input): boolean =>
        input instanceof Signal && lastReaders.get(input) === signal;
      if (line) this.emit(signal, Op.Parameter, 0, [this.declare(line)]);
      else if (!lastReaders.has(signal)) continue;
      else if (signal.op === Op.Sum)
        this.emit(signal, Op.Sum, this.bufferFor(signal), [summedSteps?.get(signal) ?? 0]);
      else this.add(signal, signal.inputs.filter(isSpent));
      if (isRandom) this.isRandom = true;
    }
    return { ...this.totals, outputSteps: outputs.map((output) => this.stepOf(output)) };
  }

  private stepOf(input: Input): number {
    return this.steps.get(input) ?? this.emit(input, Op.Constant, 0, [input as number]);
  }

  /**
   * Declares a line. Lines with the same name are one line, which has the first one's initial value
   * and range.
   */
  declare(line: Line): number {
    const known = this.lines.get(line.name) ?? {
      ...line,
      index: SOUND_PARAMETERS + this.lines.size,
    };
    this.lines.set(line.name, known);
    return known.index;
  }

  /** `spent` are the inputs that no later signal reads. The first one's buffer is used in place. */
  private add(signal: Signal, spent: Input[]): void {
    if (signal.op === Op.Parameter) {
      this.parameters.add(signal.inputs[0] as number);
      this.emit(signal, Op.Parameter, 0, signal.inputs as number[]);
      return;
    }
    const inputs = [...this.placeDetails(signal.details), ...signal.inputs];
    this.totals.delaySeconds += signal.details.delaySeconds ?? 0;
    this.totals.stateBytes += signal.details.stateBytes ?? 0;

    for (const input of spent.toReversed()) {
      const freed = this.buffers.get(input);
      if (freed !== undefined) this.freeBuffers.push(freed);
      this.buffers.delete(input);
    }
    const steps = inputs.map((input) => this.stepOf(input));
    this.emit(signal, signal.op, this.bufferFor(signal), steps);
  }

  private bufferFor(signal: Signal): number {
    const buffer = this.freeBuffers.pop() ?? this.bufferCount++;
    this.buffers.set(signal, buffer);
    return buffer;
  }

  /**
   * Stores a signal's recordings and tables, and returns the arguments that tell its unit where
   * they are. Those come before its inputs.
   */
  private placeDetails({
    cycle,
    recording = cycle && wavetableOf(cycle),
    zones,
    ownLines,
    table,
  }: SignalDetails): number[] {
    if (table) {
      this.tableBytes += (table.data as Float32Array).byteLength;
      return [this.place(table)];
    }
    if (ownLines) return [this.declare(ownLines[0])];
    if (zones) {
      this.layers += zones.layers;
      return [this.place(zones.table), this.place(zones.file), zones.layers];
    }
    if (!recording) return [];
    if (!this.recordings.includes(recording)) this.recordedFrames += framesIn(recording);
    return [this.place(recording), recording.sampleRate];
  }

  private place(part: AnyRecording | HostData): number {
    const known = this.recordings.indexOf(part);
    return known >= 0 ? known : this.recordings.push(part) - 1;
  }

  private emit(input: Input, op: Op, buffer: number, values: readonly number[]): number {
    const step = this.stepCount++;
    this.steps.set(input, step);
    this.words.push(op, buffer);
    for (let i = 0; i < STEP_WORDS - Step.Arguments; i++) this.words.push(values[i] ?? 0);
    return step;
  }
}

/** `signals` come in the order they were made, so each already follows its inputs. */
export function compile(signals: Signal[], outputs: readonly [Input, Input]): CompiledGraph {
  const assembler = new Assembler();
  for (const { details } of signals)
    for (const line of details.ownLines ?? []) assembler.declare(line);
  let sums = signals.filter(({ op }) => op === Op.Sum);
  if (sums.length > 0) {
    const heard = findLastReaders(signals, outputs);
    sums = sums.filter((sum) => heard.has(sum));
  }
  const voices = assembler.addStage(
    signals,
    sums.length > 0 ? sums.map(({ inputs }) => inputs[0]) : outputs,
  );
  const { words } = assembler;
  words[Header.SharedStep] = assembler.stepCount;
  const summedSteps = new Map(sums.map((sum, index) => [sum, voices.outputSteps[index]]));
  const shared = sums.length > 0 ? assembler.addStage(signals, outputs, summedSteps) : undefined;

  const { lines, parameters, recordings, recordedFrames, tableBytes, layers, isRandom } = assembler;
  [words[Header.Left], words[Header.Right]] = (shared ?? voices).outputSteps;
  words[Header.Buffers] = assembler.bufferCount;
  words[Header.Lines] = lines.size;
  const graph = {
    words: new Float64Array(words),
    recordings,
    recordedFrames,
    lines,
    parameters,
    delaySeconds: voices.delaySeconds,
    sharedDelaySeconds: shared?.delaySeconds ?? 0,
    tableBytes,
    stateBytes: voices.stateBytes,
    sharedStateBytes: shared?.stateBytes ?? 0,
    layers,
    isRandom,
  };
  writeSizes(graph);
  return graph;
}

export function hasSamples({ recordedFrames, layers }: CompiledGraph): boolean {
  return recordedFrames + layers > 0;
}

export function hasDelay(graph: CompiledGraph): boolean {
  return graph.delaySeconds + graph.sharedDelaySeconds > 0;
}
