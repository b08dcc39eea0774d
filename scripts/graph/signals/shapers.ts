import { InputError } from "../../checks";
import { FilterMode, LOWEST_STRING_HERTZ, Op, REVERB_SECONDS } from "../../engine/protocol";
import { MAX_MODES } from "../../engine/tables";
import { FILTER_MODES } from "../../parameters/enums";
import { MAX_DELAY_SECONDS, STAGE_SECONDS } from "../../parameters/limits";
import { type Input, peakOf, Signal } from "../signal";
import { define, HERTZ, input, LEVELS, UNIT_PEAK, usually } from "../signal-type";
import { type List, modeDetails, modeLists, RING } from "../tables";

/**
 * This covers a reverb's buffers, and the minimum lengths of its delay lines at the lowest sample
 * rate.
 */
const ROOM_BYTES = 20 * 1024;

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
  equalizer: define<[x: Input, hz: Input, gainDb: Input, q?: Input]>({
    help: "One peak or dip of `gain_db` at `hz`. A higher `q` makes it narrower.",
    since: 2,
    arguments: [
      input("x"),
      usually(1000, input("hz")),
      usually(6, input("gain_db", { min: -48, max: 48 })),
      input("q", { min: 0.05, max: 100 }, 1),
    ],
    make: (x, hz, gain, q) => new Signal(Op.Equalizer, [x, FilterMode.Bandpass, hz, gain, q, 1]),
  }),
  resonators: define<[x: Input, hz: Input, ratios: List, levels: List, decays: List, ring?: Input]>(
    {
      help:
        `\`x\` through up to ${MAX_MODES} resonances side by side, at \`hz\` times each ratio. Each has a gain of its level at its own frequency, ` +
        "and falls 60 dB in its decay times `ring`. For a body or a vowel, `hz` is 1 and the ratios are hertz.",
      since: 2,
      arguments: [input("x"), HERTZ, ...modeLists(0.05), RING],
      make: (x, hz, ratios, levels, decays, ring) =>
        new Signal(Op.Resonators, [x, hz, ring], modeDetails(ratios, levels, decays)),
    },
  ),
  reverb: define<[x: Input, decay: Input, damping?: Input, channel?: number]>({
    help:
      "The reverberation of `x` without `x`, falling 60 dB in `decay` seconds, with highs that decay sooner as `damping` rises. " +
      "Channels 0 and 1 are the two sides of one room. After `sum_voices`, one room serves all voices.",
    since: 2,
    arguments: [
      input("x"),
      usually(1.5, input("decay", STAGE_SECONDS)),
      input("damping", LEVELS, 0.5),
      { name: "channel", kind: "integer", range: { min: 0, max: 1 }, initial: 0 },
    ],
    make: (...inputs) =>
      new Signal(Op.Reverb, inputs, { delaySeconds: REVERB_SECONDS, stateBytes: ROOM_BYTES }),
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
      "falls by 60 dB in `decay` seconds, and its overtones decay sooner the higher `damping` is, " +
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
