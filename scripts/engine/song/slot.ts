import { addressOf, type Doubles, doubles, type Floats, from, heapTop } from "../buffers";
import type { Clock } from "../clock";
import { LANES, load, mulAdd, store } from "../dsp/lanes";
import { clamp, lesser } from "../dsp/math";
import { inherit } from "../host";
import { Instrument } from "../instrument";
import { channelLevel } from "../master";
import type { Parts } from "../parts";
import {
  ANY_CHANNEL,
  Change,
  Parameter,
  SETUP_PARAMETERS,
  Setup,
  SOUND_PARAMETERS,
} from "../protocol";
import { Rig } from "../rig";
import { SCRATCH_A, SCRATCH_B, Signal } from "../signal";
import type { Bus } from "../voices/bus";
import { OWN_PITCH, Role } from "./protocol";

/** A level that is the product of moving lines takes a point this often. */
const KNOT_FRAMES: f64 = 64.0;

function addTimes(sum: Floats, samples: Floats, levels: Floats, frames: i32): void {
  for (let i = 0; i < frames; i += LANES)
    store(sum, i, mulAdd(load(samples, i), load(levels, i), load(sum, i)));
}

/** One patch on one track: an instrument, and its strip of the mixer. */
export class Slot {
  readonly instrument: Instrument;
  /** The value that each parameter has before any event. */
  private readonly initials: Doubles;
  private readonly left: Signal = new Signal();
  private readonly right: Signal = new Signal();
  private planFrame: f64 = 0;
  private dueFrame: f64 = 0;
  private coreEnd: usize = 0;

  constructor(
    private readonly clock: Clock,
    readonly rig: Rig,
  ) {
    this.instrument = new Instrument(clock, false);
    this.initials = doubles(rig.parameterCount());
  }

  static build(clock: Clock, parts: Parts): Slot {
    const rig = new Rig();
    rig.load(parts);
    const slot = new Slot(clock, rig);
    slot.coreEnd = heapTop();
    slot.instrument.build(rig);
    for (let i = 0; i < slot.initials.length; i++)
      slot.initials[i] = rig.setting(SETUP_PARAMETERS + i);
    return slot;
  }

  /** Goes on with the voices of the same slot in the old engine, and with the new settings. */
  takeOver(changes: Doubles): void {
    const instrument = this.instrument;
    inherit(addressOf(this), addressOf(this), this.coreEnd - addressOf(this));
    instrument.install(this.rig, true);
    instrument.takeArpeggio(this.rig);
    for (let index = 0; index < this.initials.length; index++) {
      const value = this.rig.setting(SETUP_PARAMETERS + index);
      const isLayer = index === Parameter.LayerLevel;
      const old = isLayer ? instrument.parameters.line(index).target : this.initials[index];
      if (value !== old)
        this.set(index, value, index < SOUND_PARAMETERS ? (changes[index] as i32) : Change.Smooth);
      this.initials[index] = value;
    }
  }

  initial(index: i32): f64 {
    return this.initials[index];
  }

  role(): Role {
    return this.rig.setting(Setup.Role) as i32;
  }

  chokes(other: Slot): bool {
    const group = this.rig.setting(Setup.ChokeGroup);
    return group > 0 && other !== this && other.rig.setting(Setup.ChokeGroup) === group;
  }

  hasFreeVoice(): bool {
    return this.instrument.bank.activeCount < this.rig.voiceCount;
  }

  play(serial: f64, key: f64, velocity: f64, seconds: f64, channel: i32): void {
    const role = this.role();
    const level = role === Role.Own ? velocity : velocity * velocity;
    if (role === Role.Drum) this.instrument.trigger(serial, level, this.rig.heldSeconds());
    else if (key === OWN_PITCH) this.instrument.trigger(serial, level, seconds);
    else this.instrument.noteOn(serial, key, level, seconds, channel);
  }

  /** Lets go of its notes. A drum's time is its own. */
  lift(): void {
    if (this.role() !== Role.Drum) this.instrument.keyboard.releaseAll(ANY_CHANNEL);
    this.instrument.keyboard.setDrone(false);
  }

  set(index: i32, value: f64, change: Change): void {
    this.instrument.set(index, value, change);
    this.disturb();
  }

  ramp(index: i32, target: f64, seconds: f64): void {
    this.instrument.ramp(index, target, seconds);
    this.disturb();
  }

  /** Notes and ramps are measured in beats, and so last `ratio` times as long. A layer's fade is not. */
  followPace(ratio: f64): void {
    const parameters = this.instrument.parameters;
    if (this.role() !== Role.Drum) this.instrument.keyboard.stretch(ratio);
    for (let index = 0; parameters.has(index); index++) {
      if (index !== Parameter.LayerLevel) parameters.stretchRamp(index, ratio);
    }
    this.instrument.bank.disturb();
    this.disturb();
  }

  disturb(): void {
    this.dueFrame = 0;
  }

  /** Adds a block to a stereo bus. */
  addTo(sum: Bus, frames: i32): void {
    const bank = this.instrument.bank;
    bank.render(frames);
    for (let done = 0; done < frames; ) {
      const now = this.clock.frame + done;
      if (now >= this.dueFrame) this.plan(now);
      const span = lesser(this.dueFrame - now, (frames - done) as f64) as i32;
      this.left.spell(from(SCRATCH_A, done), this.planFrame, now, span);
      this.right.spell(from(SCRATCH_B, done), this.planFrame, now, span);
      done += span;
    }
    addTimes(sum.left, bank.bus.left, SCRATCH_A, frames);
    addTimes(sum.right, bank.bus.isStereo ? bank.bus.right : bank.bus.left, SCRATCH_B, frames);
  }

  private plan(now: f64): void {
    const parameters = this.instrument.parameters;
    const knot = now + KNOT_FRAMES;
    let end = parameters.line(Parameter.Amplitude).knotAfter(now, knot);
    // The pan has a corner in the middle, which a recording must meet as its synth did.
    end = lesser(end, parameters.line(Parameter.Pan).knotAfter(now, now + 1.0));
    for (let index = Parameter.Expression; index <= Parameter.LayerLevel; index++) {
      end = lesser(end, parameters.line(index).knotAfter(now, knot));
    }
    const last = end < Infinity ? end : now;
    this.left.draw(now, this.levelAt(now, -1), end, this.levelAt(last, -1));
    this.right.draw(now, this.levelAt(now, 1), end, this.levelAt(last, 1));
    this.planFrame = now;
    this.dueFrame = end;
  }

  /** `side` is -1 for the left, and 1 for the right. */
  private levelAt(frame: f64, side: f64): f64 {
    const mixed = this.at(Parameter.Expression, frame) * this.at(Parameter.TrackVolume, frame);
    const level =
      mixed * this.at(Parameter.LayerLevel, frame) * this.at(Parameter.Amplitude, frame);
    const pan = clamp(
      this.at(Parameter.Balance, frame) + this.at(Parameter.TrackPan, frame),
      -1,
      1,
    );
    return channelLevel(
      channelLevel(level, side * this.at(Parameter.Pan, frame)),
      side * pan,
    ) as f64;
  }

  private at(index: Parameter, frame: f64): f64 {
    return this.instrument.parameters.line(index).at(frame);
  }
}
