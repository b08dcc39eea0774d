import { type Doubles, type Floats, padded } from "./buffers";
import { type Line, makeLines, type Parameters } from "./parameters";
import { Header, Op, Part, STEP_WORDS, Step } from "./protocol";
import { BLOCK_FRAMES, Signal } from "./signal";

/** A flat list of steps, with what all of its voices share: lines, constants and buffers. */
export class Program {
  readonly stepCount: i32;
  readonly left: i32;
  readonly right: i32;
  readonly lines: StaticArray<Line>;
  /** For each step, its signal if that is the same in every voice. */
  readonly shared: StaticArray<Signal | null>;
  private readonly words: Doubles;
  private readonly buffers: StaticArray<Floats>;

  constructor(
    private readonly parts: Floats[],
    parameters: Parameters,
  ) {
    const words = changetype<Doubles>(parts[Part.Program]);
    const stepCount = (words.length - Header.Words) / STEP_WORDS;
    this.words = words;
    this.stepCount = stepCount;
    this.left = words[Header.Left] as i32;
    this.right = words[Header.Right] as i32;
    this.lines = makeLines(words[Header.Lines] as i32);
    this.shared = new StaticArray<Signal | null>(stepCount);
    this.buffers = new StaticArray<Floats>(words[Header.Buffers] as i32);
    for (let i = 0; i < this.buffers.length; i++) this.buffers[i] = padded(BLOCK_FRAMES);
    parameters.graphLines = this.lines;
    for (let step = 0; step < stepCount; step++) this.shared[step] = this.share(step, parameters);
  }

  hasDelay(): bool {
    for (let step = 0; step < this.stepCount; step++) {
      if (this.op(step) === Op.Delay || this.op(step) === Op.String) return true;
    }
    return false;
  }

  recording(index: i32): Floats {
    return this.parts[Part.FirstRecording + index];
  }

  op(step: i32): Op {
    return this.word(step, Step.Op) as i32;
  }

  buffer(step: i32): Floats {
    return this.buffers[this.word(step, Step.Buffer) as i32];
  }

  argument(step: i32, position: i32): f64 {
    return this.word(step, Step.Arguments + position);
  }

  private share(step: i32, parameters: Parameters): Signal | null {
    const op = this.op(step);
    const first = this.argument(step, 0);
    if (op === Op.Parameter) return parameters.line(first as i32);
    if (op !== Op.Constant) return null;
    const constant = new Signal();
    constant.hold(first);
    return constant;
  }

  private word(step: i32, offset: i32): f64 {
    return this.words[Header.Words + step * STEP_WORDS + offset];
  }
}
