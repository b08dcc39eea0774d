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
import { wavetableOf } from "./wavetable";

export interface CompiledLine extends Line {
  /** Among the engine's parameters. */
  readonly index: number;
}

export interface CompiledGraph {
  readonly words: Float64Array<ArrayBuffer>;
  /** What follows its program among the parts. */
  readonly recordings: readonly (AnyRecording | HostData)[];
  /** Of all recordings together. */
  readonly recordedFrames: number;
  readonly lines: ReadonlyMap<string, CompiledLine>;
  /** The indices of the sound parameters that its steps read. */
  readonly parameters: ReadonlySet<number>;
  /** The length of one voice's delay lines, together. */
  readonly delaySeconds: number;
  readonly isRandom: boolean;
  /** How many zones of SoundFonts one voice may play. 0 if it plays none. */
  readonly layers: number;
}

/** For each signal that the output depends on, the last signal to read it. */
function findLastReaders(signals: Signal[], outputs: readonly Input[]): Map<Input, Signal | null> {
  const lastReaders = new Map<Input, Signal | null>(outputs.map((output) => [output, null]));
  for (const signal of signals.toReversed()) {
    if (!lastReaders.has(signal)) continue;
    for (const input of signal.inputs) if (!lastReaders.has(input)) lastReaders.set(input, signal);
  }
  return lastReaders;
}

class Assembler {
  readonly words: number[] = new Array(Header.Words).fill(0);
  readonly lines = new Map<string, CompiledLine>();
  readonly parameters = new Set<number>();
  readonly recordings: (AnyRecording | HostData)[] = [];
  layers = 0;
  recordedFrames = 0;
  bufferCount = 0;
  delaySeconds = 0;
  private readonly steps = new Map<Input, number>();
  private readonly buffers = new Map<Input, number>();
  private readonly freeBuffers: number[] = [];

  stepOf(input: Input): number {
    return this.steps.get(input) ?? this.emit(input, Op.Constant, 0, [input as number]);
  }

  /** Lines of one name are one line, which the first of them describes. */
  declare(line: Line): number {
    const known = this.lines.get(line.name) ?? {
      ...line,
      index: SOUND_PARAMETERS + this.lines.size,
    };
    this.lines.set(line.name, known);
    return known.index;
  }

  addLine(signal: Signal, line: Line): void {
    this.emit(signal, Op.Parameter, 0, [this.declare(line)]);
  }

  /** `spent` are the inputs that no later signal reads. The first one's buffer is used in place. */
  add(signal: Signal, spent: Input[]): void {
    if (signal.op === Op.Parameter) {
      this.parameters.add(signal.inputs[0] as number);
      this.emit(signal, Op.Parameter, 0, signal.inputs as number[]);
      return;
    }
    const inputs = [...this.placeDetails(signal.details), ...signal.inputs];
    this.delaySeconds += signal.details.delaySeconds ?? 0;

    for (const input of spent.toReversed()) {
      const freed = this.buffers.get(input);
      if (freed !== undefined) this.freeBuffers.push(freed);
      this.buffers.delete(input);
    }
    const buffer = this.freeBuffers.pop() ?? this.bufferCount++;
    this.buffers.set(signal, buffer);
    const steps = inputs.map((input) => this.stepOf(input));
    this.emit(signal, signal.op, buffer, steps);
  }

  /** Returns the arguments that tell a unit where those things are. They come before its inputs. */
  private placeDetails({
    cycle,
    recording = cycle && wavetableOf(cycle),
    zones,
    ownLines,
  }: SignalDetails): number[] {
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
    const step = this.steps.size;
    this.steps.set(input, step);
    this.words.push(op, buffer);
    for (let i = 0; i < STEP_WORDS - Step.Arguments; i++) this.words.push(values[i] ?? 0);
    return step;
  }
}

/** `signals` come in the order they were made, so each already follows its inputs. */
export function compile(signals: Signal[], outputs: readonly [Input, Input]): CompiledGraph {
  const lastReaders = findLastReaders(signals, outputs);
  const assembler = new Assembler();
  for (const { details } of signals)
    for (const line of details.ownLines ?? []) assembler.declare(line);
  for (const signal of signals) {
    const { line } = signal.details;
    if (line) {
      assembler.addLine(signal, line);
    } else if (lastReaders.has(signal)) {
      const isSpent = (input: Input): boolean =>
        input instanceof Signal && lastReaders.get(input) === signal;
      assembler.add(signal, signal.inputs.filter(isSpent));
    }
  }

  const { words, lines, parameters, recordings, recordedFrames, delaySeconds } = assembler;
  words[Header.Left] = assembler.stepOf(outputs[0]);
  words[Header.Right] = assembler.stepOf(outputs[1]);
  words[Header.Buffers] = assembler.bufferCount;
  words[Header.Lines] = lines.size;
  return {
    words: new Float64Array(words),
    recordings,
    recordedFrames,
    lines,
    parameters,
    delaySeconds,
    layers: assembler.layers,
    isRandom: signals.some((signal) => signal.details.isRandom && lastReaders.has(signal)),
  };
}
