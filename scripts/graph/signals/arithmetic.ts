import { Op } from "../../engine/protocol";
import { HostData, type Input, Points, peakOf, Signal } from "../signal";
import { define, HERTZ, input, UNIT_PEAK, usually } from "../signal-type";
import { curveTable } from "../tables";

export const ARITHMETIC = {
  add: define<[a: Input, b: Input]>({
    help: "The sum of two signals.",
    arguments: [input("a"), input("b")],
    make: (a, b) => new Signal(Op.Add, [a, b], { peak: peakOf(a) + peakOf(b) }),
  }),
  subtract: define<[a: Input, b: Input]>({
    help: "`a` minus `b`.",
    arguments: [input("a"), input("b")],
    make: (a, b) => new Signal(Op.Subtract, [a, b, 0], { peak: peakOf(a) + peakOf(b) }),
  }),
  multiply: define<[a: Input, b: Input]>({
    help: "The product of two signals.",
    arguments: [usually(1, input("a")), usually(1, input("b"))],
    make: (a, b) => new Signal(Op.Multiply, [a, b], { peak: peakOf(a) * peakOf(b) || 0 }),
  }),
  divide: define<[a: Input, b: Input]>({
    help: "`a` divided by `b`, or 0 where `b` is 0.",
    arguments: [usually(1, input("a")), usually(1, input("b"))],
    make: (a, b) => new Signal(Op.Divide, [a, b, 0]),
  }),
  clamp: define<[x: Input, low: Input, high: Input]>({
    help: "`x`, kept between `low` and `high`.",
    arguments: [input("x"), usually(-1, input("low")), usually(1, input("high"))],
    make: (x, low, high) =>
      new Signal(Op.Clamp, [x, low, high], { peak: Math.max(peakOf(low), peakOf(high)) }),
  }),
  abs: define<[x: Input]>({
    help: "The absolute value of `x`.",
    arguments: [input("x")],
    make: (x) => new Signal(Op.Abs, [x, 0, 0], { peak: peakOf(x) }),
  }),
  mix: define<[a: Input, b: Input, amount: Input]>({
    help: "`a` at an `amount` of 0, `b` at 1, and a straight line through both.",
    arguments: [input("a"), input("b"), usually(0.5, input("amount"))],
    make: (a, b, amount) => new Signal(Op.Mix, [a, b, amount]),
  }),
  transpose: define<[hz: Input, semitones: Input]>({
    help: "The frequency `hz`, moved by `semitones`.",
    arguments: [HERTZ, input("semitones")],
    make: (hz, semitones) => new Signal(Op.TransposeAny, [hz, semitones, 0]),
  }),
  curve: define<[x: Input, points: ArrayLike<number>]>({
    help: "`x` mapped by straight lines through the `points`, and level beyond them: for scaling by key and velocity.",
    since: 2,
    arguments: [
      input("x"),
      { name: "points", kind: "points", usual: Points.of(0, 0, 0.5, 0.2, 1, 1) },
    ],
    make: (x, points) => {
      const table = curveTable(points);
      const peak = Math.max(...table.filter((_, i) => i % 2 === 1).map(Math.abs));
      return new Signal(Op.Curve, [x], { table: new HostData(table), peak });
    },
  }),
  sum_voices: define<[x: Input]>({
    help:
      "`x` summed over all voices. What is made from it runs once for the synth or track, and rings on after its voices. " +
      "A note's own signal cannot join it after that.",
    since: 2,
    arguments: [input("x")],
    make: (x) => new Signal(Op.Sum, [x]),
  }),
  cos: define<[cycles: Input]>({
    help: "The cosine of an angle in cycles: a phasor into it gives a pure tone.",
    arguments: [input("cycles")],
    make: (cycles) => new Signal(Op.Cos, [cycles], UNIT_PEAK),
  }),
};
