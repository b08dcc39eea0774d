// The builder's methods. Each entry gives one its checks, help, stored form and Godot method.

import { type Choices, InputError, type Range, refuse } from "../checks";
import { Curve, FilterMode, MAX_SAMPLE_SPEED, Op, type Waveform } from "../engine/protocol";
import { FILTER_MODES, WAVEFORMS } from "../parameters/enums";
import { MAX_DELAY_SECONDS, SIGNAL_VALUES, STAGE_SECONDS } from "../parameters/limits";
import { isParameterName } from "../parameters/table";
import { type Input, peakOf, type Recording, Signal } from "./signal";

export type SignalArgument = { readonly name: string; readonly initial?: number } & (
  | { readonly kind: "input" | "number"; readonly range: Range }
  | { readonly kind: "choice"; readonly choices: Choices }
  | { readonly kind: "name" | "recording" }
);

export interface SignalType<Arguments extends unknown[] = never> {
  readonly help: string;
  readonly arguments: readonly SignalArgument[];
  readonly make: (...values: Required<Arguments>) => Signal;
}

function define<Arguments extends unknown[]>(type: SignalType<Arguments>): SignalType<Arguments> {
  return type;
}

function input(name: string, range = SIGNAL_VALUES, initial?: number): SignalArgument {
  return { name, kind: "input", range, initial };
}

const UNIT_PEAK = { peak: 1 };
const LEVELS: Range = { min: 0, max: 1 };

export const SIGNAL_TYPES = {
  pitch: define<[]>({
    help: "The voice's note in hertz, with `glide`, `detune` and pitch bend.",
    arguments: [],
    make: () => new Signal(Op.Pitch, []),
  }),
  velocity: define<[]>({
    help: "The note's velocity, from 0 to 1.",
    arguments: [],
    make: () => new Signal(Op.Velocity, [], UNIT_PEAK),
  }),
  gate: define<[]>({
    help: "1 while the note is held, and 0 after.",
    arguments: [],
    make: () => new Signal(Op.Gate, [], UNIT_PEAK),
  }),
  phasor: define<[hz: Input]>({
    help: "A ramp from 0 to 1, `hz` times a second. It starts at 0 and is not band-limited.",
    arguments: [input("hz")],
    make: (hz) => new Signal(Op.Phasor, [hz], UNIT_PEAK),
  }),
  oscillator: define<[waveform: Waveform, hz: Input]>({
    help: "A band-limited waveform from -1 to 1, or a noise.",
    arguments: [{ name: "waveform", kind: "choice", choices: WAVEFORMS }, input("hz")],
    make: (waveform, hz) => new Signal(Op.Oscillator, [waveform, hz, 0.5, 0, 0], { peak: 2 }),
  }),
  sample: define<[stream: Recording, speed?: Input]>({
    help: "Plays `stream` once from the start of each note, in mono. A `speed` of 2 is an octave up.",
    arguments: [
      { name: "stream", kind: "recording" },
      input("speed", { min: 0, max: MAX_SAMPLE_SPEED }, 1),
    ],
    make: (recording, speed) => new Signal(Op.Sampler, [speed], { recording }),
  }),
  line: define<[name: string, initial?: number]>({
    help: "A value that all voices share, and that `ramp(name, …)` moves.",
    arguments: [
      { name: "name", kind: "name" },
      { name: "initial", kind: "number", range: SIGNAL_VALUES, initial: 0 },
    ],
    make: (name, initial) => {
      if (name === "" || isParameterName(name)) {
        refuse("name", name, "a name that is not empty and not a sound property's");
      }
      return new Signal(Op.Line, [initial], { lineName: name });
    },
  }),
  envelope: define<[attack: Input, decay: Input, sustain: Input, release: Input]>({
    help: "A linear ADSR from 0 to 1 that follows the note. Multiply it by itself for a curve.",
    arguments: [
      input("attack", STAGE_SECONDS),
      input("decay", STAGE_SECONDS),
      input("sustain", LEVELS),
      input("release", STAGE_SECONDS),
    ],
    make: (...stages) => new Signal(Op.Envelope, [...stages, Curve.Linear, 0], UNIT_PEAK),
  }),
  cos: define<[cycles: Input]>({
    help: "The cosine of an angle in cycles: a phasor into it gives a pure tone.",
    arguments: [input("cycles")],
    make: (cycles) => new Signal(Op.Cos, [cycles], UNIT_PEAK),
  }),
  add: define<[a: Input, b: Input]>({
    help: "The sum of two signals.",
    arguments: [input("a"), input("b")],
    make: (a, b) => new Signal(Op.Add, [a, b], { peak: peakOf(a) + peakOf(b) }),
  }),
  multiply: define<[a: Input, b: Input]>({
    help: "The product of two signals.",
    arguments: [input("a"), input("b")],
    make: (a, b) => new Signal(Op.Multiply, [a, b], { peak: peakOf(a) * peakOf(b) || 0 }),
  }),
  tanh: define<[x: Input]>({
    help: "Soft clipping to -1 to 1. Multiply first for more drive.",
    arguments: [input("x")],
    make: (x) => new Signal(Op.Tanh, [x], UNIT_PEAK),
  }),
  filter: define<[mode: FilterMode, x: Input, cutoff: Input, resonance?: Input]>({
    help: "The stock voice's filter, with `cutoff` in hertz and `resonance` from 0 to 1.",
    arguments: [
      { name: "mode", kind: "choice", choices: FILTER_MODES },
      input("x"),
      input("cutoff"),
      input("resonance", LEVELS, 0),
    ],
    make: (mode, x, cutoff, resonance) =>
      mode === FilterMode.Off
        ? new Signal(Op.Multiply, [x, 1])
        : new Signal(Op.Filter, [x, mode, cutoff, resonance]),
  }),
  delay: define<[x: Input, seconds: Input, feedback?: Input]>({
    help: "The echoes of `x` without `x` itself. `feedback` is from -0.999 to 0.999.",
    arguments: [
      input("x"),
      input("seconds", { min: 0, max: Infinity }),
      input("feedback", { min: -1, max: 1 }, 0),
    ],
    make: (x, seconds, feedback) => {
      if (typeof seconds === "number" && seconds > MAX_DELAY_SECONDS) {
        throw new InputError(`seconds cannot be ${seconds}. The limit is ${MAX_DELAY_SECONDS}.`);
      }
      const longestSeconds = Math.min(peakOf(seconds), MAX_DELAY_SECONDS);
      return new Signal(Op.Delay, [x, seconds, feedback, longestSeconds]);
    },
  }),
};

export type SignalName = keyof typeof SIGNAL_TYPES;

export function isSignalName(name: unknown): name is SignalName {
  return typeof name === "string" && Object.hasOwn(SIGNAL_TYPES, name);
}
