// Collects the registers and instructions of a program, and lays them out for the engine.

import {
  CodeHeader,
  FIRST_INPUT_REGISTER,
  Field,
  MAX_CODE_INPUTS,
  Opcode,
} from "../../engine/code/protocol";
import { type Instruction, Label, type Step, streamlined } from "./instructions";

/** A slow function counts as this many additions, and clearing an array as one for this many items. */
const [SLOW_WORK, FLOATS_PER_WORK] = [16, 16];

/** `mixed` is a number on some paths and a boolean on others. */
export type Type = "number" | "boolean" | "mixed";

/** A number or a boolean, and the register that holds it. */
export interface Scalar {
  readonly kind: "scalar";
  readonly type: Type;
  readonly register: number;
  /** Its value, if that is known before the program runs. */
  readonly constant?: number;
  /** If it depends only on inputs and the sample rate, this has a bit for each of those inputs. */
  readonly inputs?: number;
}

export interface FloatArray {
  readonly kind: "array";
  readonly first: number;
  readonly length: number;
}

/** These are exact in every JavaScript engine, so a program is the same wherever it is compiled. */
const FOLDS: Partial<Record<Opcode, (a: number, b: number) => number | boolean>> = {
  [Opcode.Add]: (a, b) => a + b,
  [Opcode.Subtract]: (a, b) => a - b,
  [Opcode.Multiply]: (a, b) => a * b,
  [Opcode.Divide]: (a, b) => a / b,
  [Opcode.Negate]: (a) => -a,
  [Opcode.Less]: (a, b) => a < b,
  [Opcode.LessOrEqual]: (a, b) => a <= b,
  [Opcode.Floor]: Math.floor,
  [Opcode.Ceil]: Math.ceil,
  [Opcode.Or]: (a, b) => a | b,
  [Opcode.ShiftLeft]: (a, b) => a << b,
  [Opcode.ShiftRight]: (a, b) => a >> b,
};

function fold(opcode: Opcode, a: number, b: number): number | boolean | undefined {
  if (opcode === Opcode.Pow && a === 2 && b === (b & 31)) return (1 << b) >>> 0;
  return FOLDS[opcode]?.(a, b);
}

export class Emitter {
  instructionCount = 0;
  floatCount = 0;
  /** An upper bound for the work of the section that is being written. */
  work = 0;
  /** How often the next instruction may run, because of the loops around it. */
  repeats = 1;
  private preludeWork = 0;
  private readonly registers = new Array<number>(FIRST_INPUT_REGISTER + MAX_CODE_INPUTS).fill(0);
  private readonly constants = new Map<number | string, number>();
  private readonly prelude: Instruction[] = [];
  private setup: Step[] = [];
  private section: Step[] = [];

  /** What has been written so far becomes the setup. The prelude's work counts in each frame. */
  startBody(): void {
    [this.setup, this.section, this.work] = [this.section, [], this.preludeWork];
  }

  constant(value: number | boolean): Scalar {
    const constant = Number(value);
    const key = Object.is(constant, -0) ? "-0" : constant;
    const register = this.constants.get(key) ?? this.registers.push(constant) - 1;
    this.constants.set(key, register);
    return { kind: "scalar", type: typeof value as Type, register, constant, inputs: 0 };
  }

  newScalar(type: Type): Scalar {
    return { kind: "scalar", type, register: this.registers.push(0) - 1 };
  }

  newArray(length: number): FloatArray {
    const first = this.floatCount;
    this.floatCount += length;
    this.work += (this.repeats * length) / FLOATS_PER_WORK;
    this.emit(Opcode.Clear, 0, 0, first, length);
    return { kind: "array", first, length };
  }

  /** Works a result out as early as it can be: now, in the prelude, or else in place. */
  compute(opcode: Opcode, type: Type, a: Scalar, b = a): Scalar {
    const isKnown = a.constant !== undefined && b.constant !== undefined;
    const folded = isKnown ? fold(opcode, a.constant, b.constant) : undefined;
    if (folded !== undefined) return this.constant(folded);
    const result = this.newScalar(type);
    if (a.inputs === undefined || b.inputs === undefined) {
      this.emit(opcode, result.register, a.register, b.register);
      return result;
    }
    const inputs = a.inputs | b.inputs;
    const work = opcode >= Opcode.Remainder ? SLOW_WORK : 1;
    this.prelude.push({ opcode, target: result.register, a: a.register, b: b.register, c: inputs });
    this.instructionCount++;
    this.preludeWork += work;
    this.work += work;
    return { ...result, inputs };
  }

  emit(opcode: Opcode, target: number, a: number, b: number | Label = 0, c = 0): Instruction {
    const instruction = { opcode, target, a, b, c };
    this.section.push(instruction);
    this.instructionCount++;
    this.work += this.repeats * (opcode >= Opcode.Remainder ? SLOW_WORK : 1);
    return instruction;
  }

  move(target: Scalar, value: Scalar): Instruction {
    return this.emit(Opcode.Move, target.register, value.register);
  }

  /** As `move`, for a value that nothing else reads. The instruction that has just made it then writes `target` itself. */
  moveLast(target: Scalar, value: Scalar): void {
    const last = this.section.at(-1);
    const madeIt = last && !(last instanceof Label) && last.target === value.register;
    if (madeIt && last.opcode !== Opcode.Write && !last.isDropped) last.target = target.register;
    else this.move(target, value);
  }

  /** Takes back a `move` that proved needless. */
  drop(move: Instruction): void {
    move.isDropped = true;
    this.instructionCount--;
    this.work -= this.repeats;
  }

  jump(opcode: Opcode, label: Label, test?: Scalar): void {
    this.emit(opcode, 0, test?.register ?? 0, label);
  }

  mark(label: Label): void {
    this.section.push(label);
  }

  /** Returns the table that engine/code/protocol.ts describes. */
  table(result: Scalar): Float64Array {
    // The engine reorders the prelude, so that stays as it is.
    const [setup, body] = streamlined(
      [this.setup, this.section],
      [...this.prelude.flatMap(({ a, b }) => [a, b as number]), result.register],
    );
    const sections = [this.prelude, setup, body].map(wordsOf);
    const header = new Array<number>(CodeHeader.Words);
    header[CodeHeader.Registers] = this.registers.length;
    for (const [i, words] of sections.entries())
      header[CodeHeader.Prelude + i] = words.length / Field.Words;
    header[CodeHeader.Floats] = this.floatCount;
    header[CodeHeader.Result] = result.register;
    header[CodeHeader.Work] = this.work;
    return Float64Array.from([header, this.registers, ...sections].flat());
  }
}

function wordsOf(section: readonly Step[]): number[] {
  const kept: Instruction[] = [];
  for (const step of section) {
    if (step instanceof Label) step.position = kept.length;
    else kept.push(step);
  }
  return kept.flatMap(({ opcode, target, a, b, c }, i) => [
    opcode,
    target,
    a,
    b instanceof Label ? b.position - i - 1 : b,
    c,
  ]);
}
