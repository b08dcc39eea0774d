import type { Doubles, Floats } from "../buffers";
import type { Program } from "../program";
import { Op, STEP_ARGUMENTS } from "../protocol";
import { Signal } from "../signal";
import { HarmonicsInput } from "../tables";
import { Draw, type VoiceState } from "../voices/state";
import { Add, Modulate, Multiply, Transpose } from "./arithmetic";
import { BusInput } from "./bus-input";
import { Code } from "./code";
import { PointCurve, Time } from "./curve";
import { Delay } from "./delay";
import { Envelope } from "./envelope";
import { Equalizer, Filter } from "./filter";
import { Formula } from "./formula";
import { Harmonics } from "./harmonics";
import { Hold } from "./hold";
import { Blend, Drive, Quantize } from "./inserts";
import { Lfo } from "./lfo";
import { NoiseBands } from "./noise-bands";
import { Oscillator } from "./oscillator";
import { Overtones } from "./overtones";
import { Partials } from "./partials";
import { Phasor } from "./phasor";
import { Octaves, Pitch } from "./pitch";
import { Drift, Impulses, Random } from "./random";
import { Resonators } from "./resonators";
import { Room } from "./room";
import { RightChannel, Sum } from "./routing";
import { Sampler } from "./sampler";
import { Sfxr } from "./sfxr";
import { Cos, Tanh } from "./shapers";
import { SoundFontPlayer } from "./soundfont";
import { PluckedString } from "./string";
import { Unison } from "./unison";
import type { Unit } from "./unit";
import { Wavetable } from "./wavetable";

/**
 * This placeholder stands for the per-voice signals in the shared stage, which cannot read them.
 */
const ABSENT: Signal = new Signal();

/** One voice's own copy of a stage of a program: a unit for each step that computes, joined by signals. */
export class Wiring {
  readonly units: Unit[] = [];
  readonly signals: Signal[] = [];
  // These counts give each noise source its own seed. Step numbers would not do, since a change to
  // the stock voice would then change saved sounds.
  private oscillatorCount: i32 = 0;
  private lfoCount: i32 = 0;
  private randomCount: i32 = 0;
  private sourceCount: i32 = 0;
  private sumCount: i32 = 0;

  constructor(
    private readonly program: Program,
    private readonly voice: VoiceState,
    isShared: bool,
  ) {
    const end = isShared ? program.stepCount : program.sharedStep;
    for (let step = 0; step < end; step++)
      this.signals.push(isShared && step < program.sharedStep ? ABSENT : this.signalFor(step));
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
    if (op === Op.Time) return new Time(voice);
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
        return new Wavetable(voice, buffer, this.program.table(step), c);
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
        return new RightChannel(voice, buffer, a, this.rightChannelOf(a));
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
      case Op.Blend:
        return new Blend(voice, buffer, c);
      case Op.Drive:
        return new Drive(voice, buffer, b);
      case Op.Quantize:
        return new Quantize(voice, buffer, b);
      case Op.Drift:
        return new Drift(voice, this.nextSource(), a);
      case Op.Impulses:
        return new Impulses(voice, buffer, this.nextSource(), a);
      case Op.Equalizer:
        return new Equalizer(voice, buffer, a, b, c, d, e, f);
      case Op.Reverb:
        return this.roomFor(buffer, a, b, c, d.target === 1);
      case Op.Sum:
        return new Sum(voice, buffer, this.program, this.sumCount++);
      case Op.Curve:
        return new PointCurve(voice, buffer, this.program.table(step), b);
      case Op.Partials:
        return new Partials(voice, buffer, this.nextSource(), this.program.table(step), b, c, d, e);
      case Op.Resonators:
        return new Resonators(voice, buffer, this.program.table(step), b, c, d);
      case Op.Harmonics:
        return new Harmonics(
          voice,
          buffer,
          this.nextSource(),
          this.program.table(step),
          this.input(step, HarmonicsInput.Players).target as i32,
        );
      case Op.Overtones:
        return new Overtones(
          voice,
          buffer,
          this.nextSource(),
          this.program.table(step),
          b,
          c,
          d,
          e,
          f,
          g,
        );
      case Op.NoiseBands:
        return new NoiseBands(voice, buffer, this.nextSource(), this.program.table(step), b, c, d);
      case Op.Code:
        return new Code(
          voice,
          buffer,
          this.nextSource(),
          this.program,
          changetype<Doubles>(this.program.table(step)),
        );
      case Op.Input:
        return new BusInput(voice, buffer, a.target as i32);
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

  /** Returns an ordinal for a noise source, in a range that oscillators and LFOs do not use. */
  private nextSource(): i32 {
    return (1 << 20) + this.sourceCount++;
  }

  private rightChannelOf(signal: Signal): Floats | null {
    for (let i = 0; i < this.units.length; i++)
      if (this.units[i].out === signal) return this.units[i].rightSamples;
    return null;
  }

  /**
   * Makes a reverb unit. One with the same inputs as an earlier reverb shares that one, and only
   * picks a channel of it.
   */
  private roomFor(
    buffer: Floats,
    input: Signal,
    decay: Signal,
    damping: Signal,
    isRight: bool,
  ): Unit {
    for (let i = 0; i < this.units.length; i++) {
      if (!(this.units[i] instanceof Room)) continue;
      const room = this.units[i] as Room;
      if (room.input === input && room.decaySeconds === decay && room.damping === damping)
        return new RightChannel(
          this.voice,
          buffer,
          room.out,
          isRight ? room.bus.right : room.bus.left,
        );
    }
    return new Room(this.voice, buffer, input, decay, damping, isRight, this.program.roomRate);
  }

  private input(step: i32, position: i32): Signal {
    return this.signals[this.program.argument(step, position) as i32];
  }
}
