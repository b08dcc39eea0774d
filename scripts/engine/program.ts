import { type Doubles, doubles, type Floats } from "./buffers";
import type { Parameters } from "./parameters";
import { Header, Op, SOUND_PARAMETERS, STEP_WORDS, Step } from "./protocol";
import { BLOCK_FRAMES, Signal } from "./signal";

/** A flat list of steps, with what all of its voices share: buffers, constants and recordings. */
export class Program {
  readonly stepCount: i32;
  readonly left: i32;
  readonly right: i32;
  /** For each step, its signal if that is the same in every voice. */
  readonly shared: (Signal | null)[] = [];
  hasDelay: bool = false;
  private readonly buffers: Doubles[] = [];

  constructor(
    private readonly words: Doubles,
    readonly recordings: Floats,
  ) {
    this.stepCount = (words.length - Header.Words) / STEP_WORDS;
    this.left = words[Header.Left] as i32;
    this.right = words[Header.Right] as i32;
    for (let i = 0; i < (words[Header.Buffers] as i32); i++) {
      this.buffers.push(doubles(BLOCK_FRAMES));
    }
  }

  link(parameters: Parameters): void {
    parameters.grow(SOUND_PARAMETERS + (this.words[Header.Lines] as i32));
    for (let step = 0; step < this.stepCount; step++) {
      const op = this.op(step);
      const first = this.argument(step, 0);
      let signal: Signal | null = null;
      if (op === Op.Constant) {
        signal = new Signal();
        signal.hold(first);
      } else if (op === Op.Parameter || op === Op.Line) {
        signal = parameters.line(first as i32);
        if (op === Op.Line) parameters.set(first as i32, this.argument(step, 1), 0);
      }
      if (op === Op.Delay) this.hasDelay = true;
      this.shared.push(signal);
    }
  }

  op(step: i32): Op {
    return this.word(step, Step.Op) as i32;
  }

  buffer(step: i32): Doubles {
    return this.buffers[this.word(step, Step.Buffer) as i32];
  }

  argument(step: i32, position: i32): f64 {
    return this.word(step, Step.Arguments + position);
  }

  private word(step: i32, offset: i32): f64 {
    return this.words[Header.Words + step * STEP_WORDS + offset];
  }
}
