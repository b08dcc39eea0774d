import { type Doubles, type Floats, padded } from "./buffers";
import { partWord } from "./host";
import { Trait, traitsOf } from "./ops";
import { type Line, makeLines, type Parameters } from "./parameters";
import { copyOfDoubles, copyOfFloats } from "./parts";
import { Header, Op, STEP_WORDS, Step } from "./protocol";
import { BLOCK_FRAMES, Signal } from "./signal";
import { Bus } from "./voices/bus";

function bytesWithDelay(part: i32, bytes: Header, seconds: Header, rate: f64): f64 {
  return partWord(part, bytes) + 4.0 * Math.ceil(partWord(part, seconds) * rate);
}

/** Returns an upper bound for an instrument of the program at `part`, with delay lines for `rate`. */
export function instrumentBytesAtMost(part: i32, rate: f64): f64 {
  return bytesWithDelay(part, Header.InstrumentBytes, Header.SharedDelaySeconds, rate);
}

export function voiceBytesAtMost(part: i32, rate: f64): f64 {
  return bytesWithDelay(part, Header.VoiceBytes, Header.DelaySeconds, rate);
}

/** A flat list of steps, with what all of its voices share: lines, constants and buffers. */
export class Program {
  readonly stepCount: i32;
  readonly left: i32;
  readonly right: i32;
  readonly lines: StaticArray<Line>;
  /** For each step that is a constant or a parameter, the signal that all voices share. */
  readonly shared: StaticArray<Signal | null>;
  /** Whether a `code` signal has given NaN or infinity in any voice, which is reported once. */
  hasFailed: bool = false;
  private traits: i32 = 0;
  private readonly words: Doubles;
  private readonly buffers: StaticArray<Floats>;

  /** The first step of the shared stage. It is `stepCount` if there is none. */
  readonly sharedStep: i32;
  /**
   * For each `Op.Sum`, these hold the step that it sums, and the latest block of that sum in a
   * bus's left channel.
   */
  readonly summedSteps: i32[] = [];
  readonly sums: Bus[] = [];
  /** The frame at which the blocks in `sums` start. */
  sumsFrame: f64 = 0;
  /** For each step that reads a table, a copy of it. Samples stay with the host. */
  private readonly tables: StaticArray<Floats | null>;

  /**
   * `part` is the program's index among the host's parts, and its recordings follow it. A song
   * updates it when its parts are replaced. Reverbs are laid out for `roomRate`, so that all voices
   * have one size, whatever the speed is when they are made.
   */
  constructor(
    public part: i32,
    parameters: Parameters,
    readonly roomRate: f64,
  ) {
    const words = copyOfDoubles(part);
    const stepCount = (words.length - Header.Words) / STEP_WORDS;
    this.words = words;
    this.stepCount = stepCount;
    this.left = words[Header.Left] as i32;
    this.right = words[Header.Right] as i32;
    this.sharedStep = words[Header.SharedStep] as i32;
    this.lines = makeLines(words[Header.Lines] as i32);
    this.shared = new StaticArray<Signal | null>(stepCount);
    this.tables = new StaticArray<Floats | null>(stepCount);
    this.buffers = new StaticArray<Floats>(words[Header.Buffers] as i32);
    for (let i = 0; i < this.buffers.length; i++) this.buffers[i] = padded(BLOCK_FRAMES);
    parameters.graphLines = this.lines;
    for (let step = 0; step < stepCount; step++) {
      this.shared[step] = this.share(step, parameters);
      if (this.op(step) === Op.Sum) {
        this.summedSteps.push(this.argument(step, 0) as i32);
        this.sums.push(new Bus());
      }
      this.traits |= traitsOf(this.op(step));
      if ((traitsOf(this.op(step)) & Trait.ReadsTable) === 0) continue;
      const index = this.argument(this.argument(step, 0) as i32, 0) as i32;
      this.tables[step] = copyOfFloats(this.recordingPart(index));
    }
  }

  has(op: Op): bool {
    for (let step = 0; step < this.stepCount; step++) if (this.op(step) === op) return true;
    return false;
  }

  /** Whether any step has the trait. */
  hasTrait(trait: Trait): bool {
    return (this.traits & trait) !== 0;
  }

  /** @inline */
  recordingPart(index: i32): i32 {
    return this.part + 1 + index;
  }

  table(step: i32): Floats {
    return this.tables[step] as Floats;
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
