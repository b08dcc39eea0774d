// Turns signals into the engine's flat program.

import { Header, Op, SOUND_PARAMETERS, STEP_WORDS, Step } from "../engine/protocol";
import { type AnyRecording, HostRecording, type Input, Signal } from "./signal";

export interface CompiledGraph {
  readonly words: Float64Array<ArrayBuffer>;
  readonly recordings: readonly AnyRecording[];
  /** Of all recordings together. */
  readonly recordedFrames: number;
  /** Each line's parameter index. */
  readonly lines: ReadonlyMap<string, number>;
  /** The length of one voice's delay lines, together. */
  readonly delaySeconds: number;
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
  readonly lines = new Map<string, number>();
  readonly recordings: AnyRecording[] = [];
  recordedFrames = 0;
  bufferCount = 0;
  delaySeconds = 0;
  private readonly steps = new Map<Input, number>();
  private readonly buffers = new Map<Input, number>();
  private readonly freeBuffers: number[] = [];

  stepOf(input: Input): number {
    return this.steps.get(input) ?? this.emit(input, Op.Constant, 0, [input as number]);
  }

  /** Lines of one name are one line, which starts where the first of them does. */
  addLine(signal: Signal, name: string): void {
    const index = this.lines.get(name);
    if (index !== undefined) {
      this.emit(signal, Op.Parameter, 0, [index]);
      return;
    }
    const newIndex = SOUND_PARAMETERS + this.lines.size;
    this.lines.set(name, newIndex);
    this.emit(signal, Op.Line, 0, [newIndex, signal.inputs[0] as number]);
  }

  /** `spent` are the inputs that no later signal reads. The first one's buffer is used in place. */
  add(signal: Signal, spent: Input[]): void {
    if (signal.op === Op.Parameter) {
      this.emit(signal, Op.Parameter, 0, signal.inputs as number[]);
      return;
    }
    const { recording } = signal.details;
    const inputs = recording ? [...signal.inputs, ...this.place(recording)] : signal.inputs;
    if (signal.op === Op.Delay) this.delaySeconds += signal.inputs.at(-1) as number;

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

  private place(recording: AnyRecording): [index: number, rate: number] {
    if (!this.recordings.includes(recording)) {
      this.recordings.push(recording);
      this.recordedFrames +=
        recording instanceof HostRecording ? recording.frames : recording.samples.length / 2;
    }
    return [this.recordings.indexOf(recording), recording.sampleRate];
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
  for (const signal of signals) {
    const { lineName } = signal.details;
    if (lineName !== undefined) {
      assembler.addLine(signal, lineName);
    } else if (lastReaders.has(signal)) {
      const isSpent = (input: Input): boolean =>
        input instanceof Signal && lastReaders.get(input) === signal;
      assembler.add(signal, signal.inputs.filter(isSpent));
    }
  }

  const { words, lines, recordings, recordedFrames, delaySeconds } = assembler;
  words[Header.Left] = assembler.stepOf(outputs[0]);
  words[Header.Right] = assembler.stepOf(outputs[1]);
  words[Header.Buffers] = assembler.bufferCount;
  words[Header.Lines] = lines.size;
  return { words: new Float64Array(words), recordings, recordedFrames, lines, delaySeconds };
}
