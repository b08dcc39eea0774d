import type { Program } from "../program";
import { Op, STEP_ARGUMENTS } from "../protocol";
import type { Signal } from "../signal";
import type { VoiceState } from "../voices/state";
import { Add, Modulate, Multiply, Transpose } from "./arithmetic";
import { Delay } from "./delay";
import { Envelope } from "./envelope";
import { Filter } from "./filter";
import { Lfo } from "./lfo";
import { Oscillator } from "./oscillator";
import { Phasor } from "./phasor";
import { Pitch } from "./pitch";
import { Sampler } from "./sampler";
import { Cos, Tanh } from "./shapers";
import type { Unit } from "./unit";

/** One voice's own copy of a program: a unit for each step that computes, joined by signals. */
export class Wiring {
  readonly units: Unit[] = [];
  readonly signals: Signal[] = [];
  // These tell noise sources apart. Step numbers would change saved sounds whenever the stock voice did.
  private oscillatorCount: i32 = 0;
  private lfoCount: i32 = 0;

  constructor(
    private readonly program: Program,
    private readonly voice: VoiceState,
  ) {
    for (let step = 0; step < program.stepCount; step++) this.signals.push(this.signalFor(step));
  }

  private signalFor(step: i32): Signal {
    const shared = this.program.shared[step];
    if (shared !== null) return shared;
    const op = this.program.op(step);
    if (op === Op.Velocity) return this.voice.velocity;
    if (op === Op.Gate) return this.voice.gate;
    if (op === Op.Drone) return this.voice.drone;
    const unit = this.unitFor(op, step);
    for (let i = 0; i < STEP_ARGUMENTS; i++) {
      unit.inputs[i] = step > 0 ? this.input(step, i) : unit.out;
    }
    this.units.push(unit);
    return unit.out;
  }

  private unitFor(op: Op, step: i32): Unit {
    const voice = this.voice;
    if (op === Op.Pitch) return new Pitch(voice);
    const buffer = this.program.buffer(step);
    const a = this.input(step, 0);
    const b = this.input(step, 1);
    const c = this.input(step, 2);
    const d = this.input(step, 3);
    const e = this.input(step, 4);
    switch (op) {
      case Op.Phasor:
        return new Phasor(voice, buffer, a);
      case Op.Oscillator:
        return new Oscillator(voice, buffer, ++this.oscillatorCount, a, b, c, d, e);
      case Op.Lfo:
        return new Lfo(voice, -1 - this.lfoCount++, a, b);
      case Op.Sampler:
        return new Sampler(voice, buffer, this.program.recording(b.target as i32), a, c);
      case Op.Envelope:
        return new Envelope(voice, a, b, c, d, e, this.input(step, 5));
      case Op.Cos:
        return new Cos(voice, buffer, a);
      case Op.Add:
        return new Add(voice, buffer, a, b);
      case Op.Multiply:
        return new Multiply(voice, buffer, a, b);
      case Op.Modulate:
        return new Modulate(voice, a, b, c);
      case Op.Transpose:
        return new Transpose(voice, a, b);
      case Op.Tanh:
        return new Tanh(voice, buffer, a);
      case Op.Filter:
        return new Filter(voice, buffer, a, b, c, d);
      case Op.Delay:
        return new Delay(voice, buffer, a, b, c, d);
      default:
        throw new Error("unknown op");
    }
  }

  private input(step: i32, position: i32): Signal {
    return this.signals[this.program.argument(step, position) as i32];
  }
}
