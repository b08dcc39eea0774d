// The register program that a `code` signal is compiled to. Every register is a double, and a
// boolean is 0 or 1.

export const MAX_CODE_INPUTS: i32 = 9;
/** The sample rate's register. The inputs' registers follow it. */
export const RATE_REGISTER: i32 = 0;
export const FIRST_INPUT_REGISTER: i32 = 1;

/**
 * A program is a table of doubles: this header, each register's first value, and then the
 * instructions of its prelude, its setup and its body.
 */
export enum CodeHeader {
  Registers,
  /** These instructions depend only on the inputs and the sample rate, and each has a register of its own. */
  Prelude,
  /** These run once, as a note starts. */
  Setup,
  /** These run in each frame. */
  Body,
  /** The total length of the arrays. */
  Floats,
  /** The register that holds a frame's result. */
  Result,
  /** An upper bound for the work of one frame, where an addition's is 1. */
  Work,
  Words,
}

/** An instruction sets the register `Target` from the registers `A` and `B`, unless its opcode says otherwise. */
export enum Field {
  Opcode,
  Target,
  A,
  B,
  /** In the prelude, this has a bit for each input that the result depends on. */
  C,
  Words,
}

export enum Opcode {
  End,
  Move,
  Add,
  Subtract,
  Multiply,
  Divide,
  /** This is `A * B + C`, with the register `C`. */
  MultiplyAdd,
  /** This is `(A - C) * B + C`, the step of a one-pole filter. */
  Approach,
  /**
   * These six have the result of the instruction before in place of `A`, which must be one of those from
   * `Add` to here. That saves its way through memory, which takes longer than the arithmetic.
   */
  LastMultiplyAdd,
  LastApproach,
  LastAdd,
  LastSubtract,
  LastMultiply,
  /** This is `B` minus that result. */
  SubtractLast,
  Negate,
  Less,
  LessOrEqual,
  Equal,
  NotEqual,
  Not,
  Abs,
  Floor,
  Ceil,
  Trunc,
  Sqrt,
  Min,
  Max,
  /** These three go on `B` instructions later. The last two test the register `A`. */
  Jump,
  JumpIf,
  JumpUnless,
  /** These three are for the array that starts at `B` and has the length `C`. `A` holds an index. */
  Read,
  /** This stores the register `Target`. */
  Write,
  Clear,
  Random,
  // `evaluate` in functions.ts has the rest.
  And,
  Or,
  Xor,
  ShiftLeft,
  ShiftRight,
  ShiftRightUnsigned,
  Imul,
  Clz32,
  Round,
  Fround,
  Sign,
  /** This opcode and those after it take many times as long as an addition. */
  Remainder,
  Pow,
  Sin,
  Cos,
  Tan,
  Asin,
  Acos,
  Atan,
  Atan2,
  Sinh,
  Cosh,
  Tanh,
  Asinh,
  Acosh,
  Atanh,
  Exp,
  Expm1,
  Log,
  Log1p,
  Log2,
  Log10,
  Cbrt,
  Hypot,
}
