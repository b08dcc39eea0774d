// JavaScript's operators and `Math`, as far as the interpreter's loop does not have them itself.

import { Opcode } from "./protocol";

const TWO_TO_32: f64 = 4294967296.0;
const LARGEST_I64: f64 = 9e18;

/** JavaScript's ToInt32, which wraps where a cast would saturate. @inline */
function wrapped(x: f64): i32 {
  return (Math.abs(x) < LARGEST_I64 ? x : x % TWO_TO_32) as i64 as i32;
}

function round(x: f64): f64 {
  const above = Math.ceil(x);
  return above - 0.5 > x ? above - 1.0 : above;
}

export function evaluate(opcode: Opcode, a: f64, b: f64): f64 {
  switch (opcode) {
    case Opcode.And:
      return (wrapped(a) & wrapped(b)) as f64;
    case Opcode.Or:
      return (wrapped(a) | wrapped(b)) as f64;
    case Opcode.Xor:
      return (wrapped(a) ^ wrapped(b)) as f64;
    case Opcode.ShiftLeft:
      return (wrapped(a) << wrapped(b)) as f64;
    case Opcode.ShiftRight:
      return (wrapped(a) >> wrapped(b)) as f64;
    case Opcode.ShiftRightUnsigned:
      return ((wrapped(a) as u32) >>> (wrapped(b) as u32)) as f64;
    case Opcode.Imul:
      return (wrapped(a) * wrapped(b)) as f64;
    case Opcode.Clz32:
      return Math.clz32(wrapped(a) as f64);
    case Opcode.Round:
      return round(a);
    case Opcode.Fround:
      return a as f32 as f64;
    case Opcode.Sign:
      return a > 0 ? 1.0 : a < 0 ? -1.0 : a;
    case Opcode.Remainder:
      return a % b;
    case Opcode.Pow:
      return Math.pow(a, b);
    case Opcode.Sin:
      return Math.sin(a);
    case Opcode.Cos:
      return Math.cos(a);
    case Opcode.Tan:
      return Math.tan(a);
    case Opcode.Asin:
      return Math.asin(a);
    case Opcode.Acos:
      return Math.acos(a);
    case Opcode.Atan:
      return Math.atan(a);
    case Opcode.Atan2:
      return Math.atan2(a, b);
    case Opcode.Sinh:
      return Math.sinh(a);
    case Opcode.Cosh:
      return Math.cosh(a);
    case Opcode.Tanh:
      return Math.tanh(a);
    case Opcode.Asinh:
      return Math.asinh(a);
    case Opcode.Acosh:
      return Math.acosh(a);
    case Opcode.Atanh:
      return Math.atanh(a);
    case Opcode.Exp:
      return Math.exp(a);
    case Opcode.Expm1:
      return Math.expm1(a);
    case Opcode.Log:
      return Math.log(a);
    case Opcode.Log1p:
      return Math.log1p(a);
    case Opcode.Log2:
      return Math.log2(a);
    case Opcode.Log10:
      return Math.log10(a);
    case Opcode.Cbrt:
      return Math.cbrt(a);
    default:
      return Math.hypot(a, b);
  }
}
