// JavaScript's operators and the members of `Math`, as opcodes.

import { Opcode } from "../../engine/code/protocol";

export const ARITHMETIC = new Map<string, Opcode>([
  ["+", Opcode.Add],
  ["-", Opcode.Subtract],
  ["*", Opcode.Multiply],
  ["/", Opcode.Divide],
  ["%", Opcode.Remainder],
  ["**", Opcode.Pow],
  ["&", Opcode.And],
  ["|", Opcode.Or],
  ["^", Opcode.Xor],
  ["<<", Opcode.ShiftLeft],
  [">>", Opcode.ShiftRight],
  [">>>", Opcode.ShiftRightUnsigned],
]);

/** `>` and `>=` swap their operands. */
export const COMPARISONS = new Map<string, Opcode>([
  ["<", Opcode.Less],
  [">", Opcode.Less],
  ["<=", Opcode.LessOrEqual],
  [">=", Opcode.LessOrEqual],
  ["==", Opcode.Equal],
  ["===", Opcode.Equal],
  ["!=", Opcode.NotEqual],
  ["!==", Opcode.NotEqual],
]);

/** Each has its opcode, and the fewest and the most arguments that it takes. */
export const MATH_FUNCTIONS = new Map<string, readonly [Opcode, number, number]>([
  ["abs", [Opcode.Abs, 1, 1]],
  ["acos", [Opcode.Acos, 1, 1]],
  ["acosh", [Opcode.Acosh, 1, 1]],
  ["asin", [Opcode.Asin, 1, 1]],
  ["asinh", [Opcode.Asinh, 1, 1]],
  ["atan", [Opcode.Atan, 1, 1]],
  ["atan2", [Opcode.Atan2, 2, 2]],
  ["atanh", [Opcode.Atanh, 1, 1]],
  ["cbrt", [Opcode.Cbrt, 1, 1]],
  ["ceil", [Opcode.Ceil, 1, 1]],
  ["clz32", [Opcode.Clz32, 1, 1]],
  ["cos", [Opcode.Cos, 1, 1]],
  ["cosh", [Opcode.Cosh, 1, 1]],
  ["exp", [Opcode.Exp, 1, 1]],
  ["expm1", [Opcode.Expm1, 1, 1]],
  ["floor", [Opcode.Floor, 1, 1]],
  ["fround", [Opcode.Fround, 1, 1]],
  ["hypot", [Opcode.Hypot, 2, Infinity]],
  ["imul", [Opcode.Imul, 2, 2]],
  ["log", [Opcode.Log, 1, 1]],
  ["log10", [Opcode.Log10, 1, 1]],
  ["log1p", [Opcode.Log1p, 1, 1]],
  ["log2", [Opcode.Log2, 1, 1]],
  ["max", [Opcode.Max, 2, Infinity]],
  ["min", [Opcode.Min, 2, Infinity]],
  ["pow", [Opcode.Pow, 2, 2]],
  ["random", [Opcode.Random, 0, 0]],
  ["round", [Opcode.Round, 1, 1]],
  ["sign", [Opcode.Sign, 1, 1]],
  ["sin", [Opcode.Sin, 1, 1]],
  ["sinh", [Opcode.Sinh, 1, 1]],
  ["sqrt", [Opcode.Sqrt, 1, 1]],
  ["tan", [Opcode.Tan, 1, 1]],
  ["tanh", [Opcode.Tanh, 1, 1]],
  ["trunc", [Opcode.Trunc, 1, 1]],
]);

export const MATH_CONSTANTS = new Map<string, number>(
  (["E", "LN10", "LN2", "LOG10E", "LOG2E", "PI", "SQRT1_2", "SQRT2"] as const).map((name) => [
    name,
    Math[name],
  ]),
);

export const GLOBAL_CONSTANTS = new Map([
  ["Infinity", Infinity],
  ["NaN", Number.NaN],
]);
