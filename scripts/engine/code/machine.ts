import { addressOf, clear, type Doubles, doubles, type Floats, floats, from } from "../buffers";
import { wrap } from "../dsp/math";
import { randomAt } from "../dsp/noise";
import { evaluate } from "./functions";
import { CodeHeader, Field, Opcode, RATE_REGISTER } from "./protocol";

/** A state that has decayed below this is zeroed, before it becomes a slow denormal number. */
const SMALLEST_STATE: f64 = 1e-290;
const INSTRUCTION_BYTES: i32 = 4 * Field.Words;

/** An instruction as `Field` lays it out. A register is given by its address. */
class Instruction {
  opcode: Opcode = Opcode.End;
  target: i32 = 0;
  a: i32 = 0;
  b: i32 = 0;
  c: i32 = 0;
}

/** @inline */
function after(instruction: Instruction, count: i32): Instruction {
  return changetype<Instruction>(addressOf(instruction) + ((count * INSTRUCTION_BYTES) as usize));
}

/** @inline */
function register(address: i32): Doubles {
  return changetype<Doubles>(address as usize);
}

/** @inline */
function valueAt(address: i32): f64 {
  return register(address)[0];
}

/** NaN is false, as 0 is. @inline */
function isTrue(x: f64): bool {
  return Math.abs(x) > 0;
}

/** This is `Math.min`: NaN wins, and -0 is below 0. @inline */
function least(a: f64, b: f64): f64 {
  if (a === b) return a === 0 ? -(-a - b) : a;
  return a < b ? a : b < a ? b : NaN;
}

/** Returns the position of an index in its array, or -1 if the array has no such item. @inline */
function positionOf(index: f64, length: i32): i32 {
  return index >= 0 && index < (length as f64) && Math.floor(index) === index ? (index as i32) : -1;
}

/** Runs one voice's copy of a register program. */
export class Machine {
  readonly registers: Doubles;
  readonly floatCount: i32;
  private readonly arrays: Floats;
  /** The instructions lie in three runs, each with an `End`: the setup, the steady part of the prelude, and a frame's work. */
  private readonly setup: Instruction;
  private readonly steady: Instruction;
  private frame: Instruction;
  private seed: i32 = 0;
  private drawCount: i32 = 0;

  constructor(private readonly table: Doubles) {
    const preludeCount = table[CodeHeader.Prelude] as i32;
    const setupCount = table[CodeHeader.Setup] as i32;
    const bodyCount = table[CodeHeader.Body] as i32;
    const count = preludeCount + setupCount + bodyCount + 3;
    const setup = changetype<Instruction>(floats(Field.Words * count));
    const steady = after(setup, setupCount + 1);
    this.registers = doubles(table[CodeHeader.Registers] as i32);
    this.floatCount = table[CodeHeader.Floats] as i32;
    this.arrays = floats(table[CodeHeader.Floats] as i32);
    this.setup = setup;
    this.steady = steady;
    this.frame = steady;
    for (let i = 0; i < setupCount; i++) this.place(after(setup, i), preludeCount + i);
    for (let i = 0; i < bodyCount; i++)
      this.place(after(steady, preludeCount + 1 + i), preludeCount + setupCount + i);
  }

  /** Gives every register and array the value that it has as a note starts. */
  start(rate: f64, seed: i32): void {
    for (let i = 0; i < this.registers.length; i++)
      this.registers[i] = this.table[CodeHeader.Words + i];
    this.registers[RATE_REGISTER] = rate;
    this.seed = seed;
    this.drawCount = 0;
    this.setMovingInputs(0);
    this.runSteady();
    this.run(this.setup);
  }

  /** Moves the prelude's work that depends on one of these inputs into each frame. `inputs` has a bit for each. */
  setMovingInputs(inputs: i32): void {
    const count = this.table[CodeHeader.Prelude] as i32;
    let placed = 0;
    for (let i = 0; i < count; i++)
      if ((this.field(i, Field.C) & inputs) === 0) this.place(after(this.steady, placed++), i);
    after(this.steady, placed++).opcode = Opcode.End;
    this.frame = after(this.steady, placed);
    for (let i = 0; i < count; i++)
      if ((this.field(i, Field.C) & inputs) !== 0) this.place(after(this.steady, placed++), i);
  }

  /** Call this after a write to an input that does not move. */
  runSteady(): void {
    this.run(this.steady);
  }

  /** @inline */
  runFrame(): void {
    this.run(this.frame);
  }

  flushDenormals(): void {
    for (let i = 0; i < this.registers.length; i++) {
      const value = this.registers[i];
      if (Math.abs(value) < SMALLEST_STATE && value !== this.table[CodeHeader.Words + i])
        this.registers[i] = 0.0 * value;
    }
  }

  private field(index: i32, field: Field): i32 {
    return this.table[
      CodeHeader.Words + this.registers.length + index * Field.Words + field
    ] as i32;
  }

  private place(instruction: Instruction, index: i32): void {
    const first = addressOf(this.registers) as i32;
    const opcode = this.field(index, Field.Opcode);
    const b = this.field(index, Field.B);
    instruction.opcode = opcode;
    instruction.target = first + 8 * this.field(index, Field.Target);
    instruction.a = first + 8 * this.field(index, Field.A);
    instruction.b = opcode >= Opcode.Jump && opcode <= Opcode.Clear ? b : first + 8 * b;
    const c = this.field(index, Field.C);
    instruction.c =
      opcode >= Opcode.MultiplyAdd && opcode <= Opcode.LastApproach ? first + 8 * c : c;
  }

  private run(first: Instruction): void {
    let last = 0.0;
    for (let at = first; ; at = after(at, 1)) {
      const target = register(at.target);
      switch (at.opcode) {
        case Opcode.End:
          return;
        case Opcode.Move:
          target[0] = valueAt(at.a);
          break;
        case Opcode.Add:
          last = valueAt(at.a) + valueAt(at.b);
          target[0] = last;
          break;
        case Opcode.Subtract:
          last = valueAt(at.a) - valueAt(at.b);
          target[0] = last;
          break;
        case Opcode.Multiply:
          last = valueAt(at.a) * valueAt(at.b);
          target[0] = last;
          break;
        case Opcode.Divide:
          last = valueAt(at.a) / valueAt(at.b);
          target[0] = last;
          break;
        case Opcode.MultiplyAdd:
          last = valueAt(at.a) * valueAt(at.b) + valueAt(at.c);
          target[0] = last;
          break;
        case Opcode.Approach:
          last = (valueAt(at.a) - valueAt(at.c)) * valueAt(at.b) + valueAt(at.c);
          target[0] = last;
          break;
        case Opcode.LastMultiplyAdd:
          last = last * valueAt(at.b) + valueAt(at.c);
          target[0] = last;
          break;
        case Opcode.LastApproach:
          last = (last - valueAt(at.c)) * valueAt(at.b) + valueAt(at.c);
          target[0] = last;
          break;
        case Opcode.LastAdd:
          last = last + valueAt(at.b);
          target[0] = last;
          break;
        case Opcode.LastSubtract:
          last = last - valueAt(at.b);
          target[0] = last;
          break;
        case Opcode.LastMultiply:
          last = last * valueAt(at.b);
          target[0] = last;
          break;
        case Opcode.SubtractLast:
          last = valueAt(at.b) - last;
          target[0] = last;
          break;
        case Opcode.Negate:
          target[0] = -valueAt(at.a);
          break;
        case Opcode.Less:
          target[0] = valueAt(at.a) < valueAt(at.b) ? 1.0 : 0.0;
          break;
        case Opcode.LessOrEqual:
          target[0] = valueAt(at.a) <= valueAt(at.b) ? 1.0 : 0.0;
          break;
        case Opcode.Equal:
          target[0] = valueAt(at.a) === valueAt(at.b) ? 1.0 : 0.0;
          break;
        case Opcode.NotEqual:
          target[0] = valueAt(at.a) !== valueAt(at.b) ? 1.0 : 0.0;
          break;
        case Opcode.Not:
          target[0] = isTrue(valueAt(at.a)) ? 0.0 : 1.0;
          break;
        case Opcode.Abs:
          target[0] = Math.abs(valueAt(at.a));
          break;
        case Opcode.Floor:
          target[0] = Math.floor(valueAt(at.a));
          break;
        case Opcode.Ceil:
          target[0] = Math.ceil(valueAt(at.a));
          break;
        case Opcode.Trunc:
          target[0] = Math.trunc(valueAt(at.a));
          break;
        case Opcode.Sqrt:
          target[0] = Math.sqrt(valueAt(at.a));
          break;
        case Opcode.Min:
          target[0] = least(valueAt(at.a), valueAt(at.b));
          break;
        case Opcode.Max:
          target[0] = -least(-valueAt(at.a), -valueAt(at.b));
          break;
        case Opcode.Jump:
          at = after(at, at.b);
          break;
        case Opcode.JumpIf:
          if (isTrue(valueAt(at.a))) at = after(at, at.b);
          break;
        case Opcode.JumpUnless:
          if (!isTrue(valueAt(at.a))) at = after(at, at.b);
          break;
        case Opcode.Read: {
          const position = positionOf(valueAt(at.a), at.c);
          target[0] = position < 0 ? 0.0 : (this.arrays[at.b + position] as f64);
          break;
        }
        case Opcode.Write: {
          const position = positionOf(valueAt(at.a), at.c);
          if (position >= 0) this.arrays[at.b + position] = target[0] as f32;
          break;
        }
        case Opcode.Clear:
          clear(from(this.arrays, at.b), at.c);
          break;
        case Opcode.Random:
          target[0] = wrap(0.5 * randomAt(this.seed, this.drawCount++));
          break;
        default:
          target[0] = evaluate(at.opcode, valueAt(at.a), valueAt(at.b));
      }
    }
  }
}
