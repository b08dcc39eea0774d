import { number, refuse } from "../../checks";
import { Curve, Op } from "../../engine/protocol";
import { CURVES } from "../../parameters/enums";
import { SIGNAL_VALUES, STAGE_SECONDS } from "../../parameters/limits";
import { isChoices, PARAMETERS } from "../../parameters/table";
import { type Input, Signal } from "../signal";
import { define, input, LEVELS, late, UNIT_PEAK, usually } from "../signal-type";

/**
 * A line may not have the name of a property of the first release. It may have that of a later
 * property, since saved graphs could, and `ramp()` then means the line.
 */
const NO_LINE_NAME = new RegExp(
  "^(|waveform|frequency|amplitude|pan|pulse_width|detune|glide|noise_seed|envelope_curve|" +
    "(mod_)?(attack|decay|sustain|release)|fm_(depth|multiple)|filter_(mode|cutoff|resonance)|" +
    "mod_to_(pitch|cutoff|fm)|lfo_(to_(pitch|cutoff|amplitude|pulse_width)|rate|waveform))$",
);

const NUMBERS = PARAMETERS.filter(({ initial }) => typeof initial === "number");

export const CONTROLS = {
  pitch: define<[]>({
    help: "The voice's note in hertz, with `glide`, `detune`, `arpeggio`, `variation` and pitch bend.",
    isPerNote: true,
    arguments: [],
    make: () => new Signal(Op.Pitch, []),
  }),
  velocity: define<[]>({
    help: "The note's velocity, from 0 to 1. `variation` lowers it a little.",
    isPerNote: true,
    arguments: [],
    make: () => new Signal(Op.Velocity, [], UNIT_PEAK),
  }),
  gate: define<[]>({
    help: "1 while the note is held, and 0 after.",
    isPerNote: true,
    arguments: [],
    make: () => new Signal(Op.Gate, [], UNIT_PEAK),
  }),
  random: define<[]>({
    help: "A number from -1 to 1, drawn for each note. Their sequence follows from `noise_seed`.",
    isPerNote: true,
    arguments: [],
    make: () => new Signal(Op.Random, [], { ...UNIT_PEAK, isRandom: true }),
  }),
  drift: define<[hz: Input]>({
    help: "A smooth random wander from -1 to 1, which heads for a new value `hz` times a second. Each voice and each call has its own, which follows from `noise_seed`.",
    since: 2,
    arguments: [usually(3, input("hz"))],
    make: (hz) => new Signal(Op.Drift, [hz], { ...UNIT_PEAK, isRandom: true }),
  }),
  time: define<[]>({
    help: "The seconds since the note began. Through a `curve`, it makes an envelope of any shape.",
    since: 2,
    isPerNote: true,
    arguments: [],
    make: () => new Signal(Op.Time, []),
  }),
  line: define<[name: string, initial?: number, low?: number, high?: number]>({
    help:
      "A value that all voices share. `ramp(name, …)` moves it, and it is the property " +
      "`lines/NAME` of a synth or patch. If `low` and `high` differ, they are its slider's range.",
    arguments: [
      { name: "name", kind: "name", usual: "level" },
      { name: "initial", kind: "number", range: SIGNAL_VALUES, initial: 0 },
      late({ name: "low", kind: "number", range: SIGNAL_VALUES, initial: 0 }),
      late({ name: "high", kind: "number", range: SIGNAL_VALUES, initial: 0 }),
    ],
    make: (name, given, min, max) => {
      if (NO_LINE_NAME.test(name))
        refuse("name", name, "a name that is not empty and not a sound property's");
      if (max < min) refuse("high", max, `at least low, which is ${min}`);
      const range = min < max ? { min, max } : undefined;
      const initial = range ? number(range)(given, "initial") : given;
      const peak = range && Math.max(-min, max);
      return new Signal(Op.Parameter, [], { line: { name, initial, range }, peak });
    },
  }),
  property: define<[name: string]>({
    help: 'A numeric sound property of the synth or patch, such as "decay". The inspector then shows it.',
    arguments: [
      { name: "name", kind: "name", names: NUMBERS.map(({ name }) => name), usual: "decay" },
    ],
    make: (name) => {
      const { index, values } =
        NUMBERS.find((each) => each.name === name) ??
        refuse("name", name, `one of ${NUMBERS.map((each) => each.name).join(", ")}`);
      const peak = values && !isChoices(values) ? Math.max(-values.min, values.max) : undefined;
      return new Signal(Op.Parameter, [index], { peak });
    },
  }),
  envelope: define<[attack: Input, decay: Input, sustain: Input, release: Input, curve?: Curve]>({
    help: "An ADSR from 0 to 1 that follows the note.",
    isPerNote: true,
    arguments: [
      usually(0.005, input("attack", STAGE_SECONDS)),
      usually(0.3, input("decay", STAGE_SECONDS)),
      usually(0.5, input("sustain", LEVELS)),
      usually(0.3, input("release", STAGE_SECONDS)),
      late({ name: "curve", kind: "choice", choices: CURVES, initial: Curve.Linear }),
    ],
    make: (...settings) => new Signal(Op.Envelope, [...settings, 0], UNIT_PEAK),
  }),
};
