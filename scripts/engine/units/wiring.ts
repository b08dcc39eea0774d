import type { Program } from "../program";
import { Op, STEP_ARGUMENTS } from "../protocol";
import type { Signal } from "../signal";
import { Draw, type VoiceState } from "../voices/state";
import { Add, Modulate, Multiply, Transpose } from "./arithmetic";
import { Delay } from "./delay";
import { Envelope } from "./envelope";
import { Filter } from "./filter";
import { Formula } from "./formula";
import { Hold } from "./hold";
import { Drive, Layer, Quantize } from "./inserts";
import { Lfo } from "./lfo";
import { Oscillator } from "./oscillator";
import { Phasor } from "./phasor";
import { Octaves, Pitch } from "./pitch";
import { Random } from "./random";
import { Sampler } from "./sampler";
import { Sfxr } from "./sfxr";
import { Cos, Tanh } from "./shapers";
import { RightChannel, SoundFontPlayer } from "./soundfont";
import { PluckedString } from "./string";
import { Unison } from "./unison";
import type { Unit } from "./unit";
import { Wavetable } from "./wavetable";

/** One voice's own copy of a program: a unit for each step that computes, joined by signals. */
export class Wiring {
  readonly units: Unit[] = [];
  readonly signals: Signal[] = [];
  // These tell noise sources apart. Step numbers would change saved sounds whenever the stock voice did.
  private oscillatorCount: i32 = 0;
  private lfoCount: i32 = 0;
  private randomCount: i32 = 0;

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
    if (op === Op.Random) return new Random(voice, Draw.FirstFree + this.randomCount++);
    const buffer = this.program.buffer(step);
    const a = this.input(step, 0);
    const b = this.input(step, 1);
    const c = this.input(step, 2);
    const d = this.input(step, 3);
    const e = this.input(step, 4);
    const f = this.input(step, 5);
    const g = this.input(step, 6);
    const h = this.input(step, 7);
    switch (op) {
      case Op.Phasor:
        return new Phasor(voice, buffer, a);
      case Op.Oscillator:
        return new Oscillator(voice, buffer, ++this.oscillatorCount, a, b, c, d, e, f);
      case Op.Unison:
        return new Unison(voice, buffer, ++this.oscillatorCount, a, b, c, d, e, f, g, h);
      case Op.Wavetable:
        return new Wavetable(voice, buffer, this.program.wavetable(step), c);
      case Op.Lfo:
        return new Lfo(voice, -1 - this.lfoCount++, a, b);
      case Op.Sampler:
        return new Sampler(
          voice,
          buffer,
          this.program,
          a.target as i32,
          b.target,
          c,
          d.target,
          e.target as i32,
          f.target,
          g.target,
        );
      case Op.SoundFont:
        return new SoundFontPlayer(
          voice,
          buffer,
          this.program,
          a.target as i32,
          b.target as i32,
          c.target as i32,
        );
      case Op.RightChannel:
        return new RightChannel(voice, buffer, a, this.playerOf(a));
      case Op.Sfxr:
        return new Sfxr(voice, buffer, a.target as i32, b, c.target === 1);
      case Op.Envelope:
        return new Envelope(voice, a, b, c, d, e, f);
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
        return new Filter(voice, buffer, a, b, c, d, e, f);
      case Op.Delay:
        return new Delay(voice, buffer, a, b, c, d);
      case Op.String:
        return new PluckedString(voice, buffer, a, b, c, d);
      case Op.Hold:
        return new Hold(voice, buffer, a, b, c);
      case Op.Octaves:
        return new Octaves(voice, a, b);
      case Op.Layer:
        return new Layer(voice, buffer, c);
      case Op.Drive:
        return new Drive(voice, buffer, b);
      case Op.Quantize:
        return new Quantize(voice, buffer, b);
      case Op.Subtract:
      case Op.Divide:
      case Op.Clamp:
      case Op.Abs:
      case Op.Mix:
      case Op.TransposeAny:
        return new Formula(voice, buffer, op, a, b, c);
      default:
        throw new Error("unknown op");
    }
  }

  private playerOf(signal: Signal): SoundFontPlayer | null {
    for (let i = 0; i < this.units.length; i++) {
      const unit = this.units[i];
      if (unit.out === signal && unit instanceof SoundFontPlayer) return unit as SoundFontPlayer;
    }
    return null;
  }

  private input(step: i32, position: i32): Signal {
    return this.signals[this.program.argument(step, position) as i32];
  }
}
