// The modulators of SoundFont 2.04, section 8.2.

import { addressOf, type Doubles, doubles } from "../buffers";
import { clamp, lesser } from "../dsp/math";
import { readPart } from "../host";
import type { Parameters } from "../parameters";
import { CHANNEL_PRESSURE, Parameter } from "../protocol";
import { Generator, IS_CONTROLLER, Modulator, Source, Zone } from "./protocol";

const IS_REVERSED: i32 = 0x100;
const IS_BIPOLAR: i32 = 0x200;
const ABSOLUTE_VALUE: f64 = 2.0;
const MODULATION_WHEEL: i32 = 1;
const VOLUME: i32 = 7;
const PAN: i32 = 10;
const EXPRESSION: i32 = 11;
/** The MIDI volume, from 0 to 1, at which `Parameter.Expression` is 1. */
export const USUAL_VOLUME: f64 = 100.0 / 127.0;
/** Modulators see a pitch wheel with this range. A larger bend moves it past its ends. */
const BEND_SEMITONES: f64 = 2.0;
const VIBRATO_SEMITONES: f64 = 0.5;

enum Shape {
  Linear,
  Concave,
  Convex,
  Switch,
}

const MODULATOR: Doubles = doubles(Modulator.Words);

/**
 * The specification's concave curve. Used as an attenuation of up to 96 dB, it makes the gain the
 * square of 1 - x.
 */
function concave(x: f64): f64 {
  return x >= 1 ? 1.0 : clamp((-40.0 / 96.0) * Math.log10(1.0 - x), 0, 1);
}

export function convex(x: f64): f64 {
  return 1.0 - concave(1.0 - x);
}

function shaped(source: i32, value: f64): f64 {
  const shape = source >> 10;
  const x = source & IS_REVERSED ? 1.0 - value : value;
  const isBipolar = (source & IS_BIPOLAR) !== 0;
  if (shape === Shape.Switch) return x >= 0.5 ? 1.0 : isBipolar ? -1.0 : 0.0;
  const y = isBipolar ? 2.0 * x - 1.0 : x;
  if (shape === Shape.Linear) return y;
  const size = shape === Shape.Concave ? concave(Math.abs(y)) : convex(Math.abs(y));
  return y < 0 ? -size : size;
}

/**
 * The values that modulators read. Volume, pan, bend and modulation reach the engine as parameters,
 * and are converted back to controllers here.
 */
export class ModulatorSources {
  key: f64 = 0;
  velocity: f64 = 0;
  expression: f64 = 1;
  private bend: f64 = 0;
  private vibrato: f64 = 0;
  private pan: f64 = 0;
  private revision: i32 = 0;

  constructor(private readonly parameters: Parameters) {}

  /** Reads the sources again, and returns whether any has moved since the last call. */
  follow(frame: f64): bool {
    const parameters = this.parameters;
    const bend = parameters.line(Parameter.BendSemitones).at(frame);
    const vibrato = parameters.line(Parameter.VibratoSemitones).at(frame);
    const expression = parameters.line(Parameter.Expression).target;
    const pan =
      parameters.line(Parameter.MidiPan).at(frame) + parameters.line(Parameter.TrackPan).at(frame);
    const isSame =
      bend === this.bend &&
      vibrato === this.vibrato &&
      pan === this.pan &&
      expression === this.expression;
    if (isSame && parameters.controllerRevision === this.revision) return false;
    this.bend = bend;
    this.vibrato = vibrato;
    this.expression = expression;
    this.pan = pan;
    this.revision = parameters.controllerRevision;
    return true;
  }

  /** Fills `values` with the zone at `word` of a table, and adds what its modulators give. */
  evaluate(values: Doubles, part: i32, word: i32): void {
    readPart(part, 8 * word, addressOf(values), 8 * Zone.Words);
    const key = values[Generator.Key] >= 0 ? values[Generator.Key] : this.key;
    const velocity = values[Generator.Velocity] > 0 ? values[Generator.Velocity] : this.velocity;
    for (let i = 0; (i as f64) < values[Zone.Modulators]; i++) {
      readPart(
        part,
        8 * (word + Zone.Words + i * Modulator.Words),
        addressOf(MODULATOR),
        8 * Modulator.Words,
      );
      const first = this.output(MODULATOR[Modulator.Source] as i32, key, velocity);
      const amount =
        MODULATOR[Modulator.Amount] *
        first *
        this.output(MODULATOR[Modulator.AmountSource] as i32, key, velocity);
      values[MODULATOR[Modulator.Destination] as i32] +=
        MODULATOR[Modulator.Transform] === ABSOLUTE_VALUE ? Math.abs(amount) : amount;
    }
  }

  private output(source: i32, key: f64, velocity: f64): f64 {
    const index = source & 127;
    // A bipolar source has its centre at 64.
    const range = source & IS_BIPOLAR ? 128.0 : 127.0;
    if (source & IS_CONTROLLER) return shaped(source, this.controller(index, range));
    if (index === Source.None) return 1;
    let value = 0.0;
    if (index === Source.Velocity) value = velocity / range;
    else if (index === Source.Key) value = key / range;
    else if (index === Source.ChannelPressure) value = this.controller(CHANNEL_PRESSURE, range);
    else if (index === Source.PitchWheel) value = 0.5 + (0.5 * this.bend) / BEND_SEMITONES;
    else if (index === Source.BendRange) value = BEND_SEMITONES / 127.0;
    return shaped(source, value);
  }

  /** Returns a controller's value from 0 to 1. */
  private controller(index: i32, range: f64): f64 {
    if (index === MODULATION_WHEEL)
      return this.vibrato / VIBRATO_SEMITONES - this.controller(CHANNEL_PRESSURE, 127);
    if (index === VOLUME) return USUAL_VOLUME;
    if (index === PAN) return 0.5 + 0.5 * clamp(this.pan, -1, 1);
    if (index === EXPRESSION) return lesser(Math.sqrt(this.expression), 1);
    return (this.parameters.controllers[index] as f64) / range;
  }
}
