import { InputError } from "../../checks";
import { FilterMode, LOWEST_STRING_HERTZ, Op } from "../../engine/protocol";
import { FILTER_MODES } from "../../parameters/enums";
import { MAX_DELAY_SECONDS, STAGE_SECONDS } from "../../parameters/limits";
import { type Input, peakOf, Signal } from "../signal";
import { define, HERTZ, input, LEVELS, UNIT_PEAK, usually } from "../signal-type";

export const SHAPERS = {
  tanh: define<[x: Input]>({
    help: "Soft clipping to -1 to 1. Multiply first for more drive.",
    arguments: [input("x")],
    make: (x) => new Signal(Op.Tanh, [x], UNIT_PEAK),
  }),
  filter: define<[mode: FilterMode, x: Input, cutoff: Input, resonance?: Input]>({
    help: "The stock voice's 12 dB filter, with `cutoff` in hertz and `resonance` from 0 to 1.",
    arguments: [
      { name: "mode", kind: "choice", choices: FILTER_MODES, usual: FilterMode.Lowpass },
      input("x"),
      usually(1000, input("cutoff")),
      input("resonance", LEVELS, 0),
    ],
    make: (mode, x, cutoff, resonance) =>
      mode === FilterMode.Off
        ? new Signal(Op.Multiply, [x, 1])
        : new Signal(Op.Filter, [x, mode, cutoff, resonance, 1, 1]),
  }),
  delay: define<[x: Input, seconds: Input, feedback?: Input]>({
    help: "The echoes of `x` without `x` itself. `feedback` is from -0.999 to 0.999.",
    arguments: [
      input("x"),
      usually(0.2, input("seconds", { min: 0, max: Infinity })),
      input("feedback", { min: -1, max: 1 }, 0),
    ],
    make: (x, seconds, feedback) => {
      if (typeof seconds === "number" && seconds > MAX_DELAY_SECONDS) {
        throw new InputError(`seconds cannot be ${seconds}. The limit is ${MAX_DELAY_SECONDS}.`);
      }
      const delaySeconds = Math.min(peakOf(seconds), MAX_DELAY_SECONDS);
      return new Signal(Op.Delay, [x, seconds, feedback, delaySeconds], { delaySeconds });
    },
  }),
  hold: define<[x: Input, hz: Input]>({
    help: "Takes a sample of `x` as the voice starts and then `hz` times a second, and holds it.",
    arguments: [input("x"), HERTZ],
    make: (x, hz) => new Signal(Op.Hold, [x, hz, 0], { peak: peakOf(x) }),
  }),
  string: define<[x: Input, hz: Input, decay: Input, damping?: Input]>({
    help:
      "A Karplus-Strong string that `x` sets ringing: a short burst plucks it. Its fundamental " +
      "falls by 60 dB in `decay` seconds, and its overtones the sooner the higher `damping` is, " +
      `from 0 to 1. It goes down to ${LOWEST_STRING_HERTZ} Hz.`,
    arguments: [
      input("x"),
      HERTZ,
      usually(2, input("decay", STAGE_SECONDS)),
      input("damping", LEVELS, 0.5),
    ],
    make: (...inputs) => new Signal(Op.String, inputs, { delaySeconds: 1 / LOWEST_STRING_HERTZ }),
  }),
};
