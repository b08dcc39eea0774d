// What General MIDI's messages mean on one channel, whether they come from a keyboard or from a file.

import { CHANNEL_PRESSURE, initialController } from "../engine/protocol";
import { MidiLane } from "./lanes";
import { type KeyListener, MidiKeys } from "./midi-keys";
import {
  BEND_CENTRE,
  Control,
  Registered,
  USUAL_BEND_SEMITONES,
  USUAL_REVERB,
  USUAL_VIBRATO_SEMITONES,
  USUAL_VOLUME,
} from "./midi-numbers";
import { Portamento } from "./portamento";

/** The soft pedal scales the velocity by this, which is 4 dB on an instrument of the bank. */
const SOFT_PEDAL_VELOCITY = 0.8;

export interface ChannelListener extends KeyListener {
  /** The note that comes next slides to its pitch. */
  slide(fromKey: number, seconds: number): void;
  /** Silences the channel's notes, with no release. */
  cut(): void;
  /**
   * Passes on a controller that has no meaning here, or `CHANNEL_PRESSURE`. A SoundFont may give it
   * one.
   */
  passOn(controller: number, value: number): void;
  /** Sets a lane. For the reverb and chorus sends, the value is the whole send from 0 to 1. */
  move(lane: MidiLane, value: number): void;
}

/** SoundFont 2.04 rules out the low bytes of other controllers as sources, and the numbers from 98 up. */
function isFreeController(controller: number): boolean {
  return (
    Control[controller] === undefined &&
    (controller < Control.BankLow ||
      (controller > Control.SustainPedal && controller < Control.UnregisteredLow))
  );
}

/** Returns the default values of the registered parameters, which have 14 bits each. */
function usualRegistered(): Map<Registered, number> {
  return new Map([
    [Registered.BendRange, USUAL_BEND_SEMITONES * 128],
    [Registered.FineTuning, BEND_CENTRE],
    [Registered.CoarseTuning, BEND_CENTRE],
    [Registered.VibratoRange, USUAL_VIBRATO_SEMITONES * 128],
  ]);
}

export class MidiChannel {
  readonly keys: MidiKeys;
  /** A kit has no mono mode, portamento or soft pedal. */
  private isKit = false;
  private portamento = new Portamento();
  private isMonoMode = false;
  private isLegato = false;
  private isSoftPedalDown = false;
  private volume = USUAL_VOLUME;
  private expression = 127;
  private modulation = 0;
  private pressure = 0;
  private wheel = BEND_CENTRE;
  private selected: number = Registered.None;
  private readonly passedOn = new Map<number, number>();
  private registered = usualRegistered();

  constructor(private readonly listener: ChannelListener) {
    this.keys = new MidiKeys({
      noteOn: (key, velocity) => {
        const slide = this.isKit ? undefined : this.portamento.slideTo(key);
        if (slide) listener.slide(slide.fromKey, slide.seconds);
        listener.noteOn(key, velocity);
      },
      noteOff: (key) => listener.noteOff(key),
      allNotesOff: () => listener.allNotesOff(),
    });
  }

  get playsDrums(): boolean {
    return this.isKit;
  }

  set playsDrums(isKit: boolean) {
    this.isKit = isKit;
    this.updateMode();
  }

  /** A velocity of 0 lifts the key. */
  press(key: number, velocity: number): void {
    if (velocity === 0) this.keys.lift(key);
    else
      this.keys.press(
        key,
        (this.isSoftPedalDown && !this.isKit ? SOFT_PEDAL_VELOCITY * velocity : velocity) / 127,
      );
  }

  bend(wheel: number): void {
    const range = this.setting(Registered.BendRange);
    const tuning =
      this.setting(Registered.FineTuning) / BEND_CENTRE -
      1 +
      (this.setting(Registered.CoarseTuning) >> 7) -
      64;
    this.wheel = wheel;
    this.listener.move(
      MidiLane.Bend,
      ((range >> 7) + (range & 127) / 100) * (wheel / BEND_CENTRE - 1) + tuning,
    );
  }

  /** Aftertouch adds vibrato, as it does in a SoundFont. */
  setPressure(pressure: number): void {
    this.pressure = pressure;
    this.passOn(CHANNEL_PRESSURE, pressure);
    this.updateVibrato();
  }

  control(controller: number, value: number): void {
    const isOn = value >= 64;
    switch (controller) {
      case Control.Modulation:
        this.modulation = value;
        this.updateVibrato();
        break;
      case Control.Volume:
        this.setLevel(value, this.expression);
        break;
      case Control.Expression:
        this.setLevel(this.volume, value);
        break;
      case Control.Pan:
        this.listener.move(MidiLane.Pan, Math.max(value - 64, -63) / 63);
        break;
      case Control.Reverb:
      case Control.Chorus:
        this.listener.move(
          controller === Control.Reverb ? MidiLane.Reverb : MidiLane.Chorus,
          value / 127,
        );
        break;
      case Control.SustainPedal:
        this.keys.setSustain(isOn);
        break;
      case Control.SostenutoPedal:
        this.keys.setSostenuto(isOn);
        break;
      case Control.SoftPedal:
        this.isSoftPedalDown = isOn;
        break;
      case Control.Legato:
        this.isLegato = isOn;
        this.updateMode();
        break;
      case Control.Registered:
        this.selected = (value << 7) | (this.selected & 127);
        break;
      case Control.RegisteredLow:
        this.selected = (this.selected & ~127) | value;
        break;
      case Control.Unregistered:
      case Control.UnregisteredLow:
        this.selected = Registered.None;
        break;
      case Control.DataEntry:
      case Control.DataEntryLow:
        this.enter(controller === Control.DataEntryLow, value);
        break;
      case Control.AllSoundOff:
        this.keys.forget();
        this.listener.cut();
        break;
      case Control.ResetControllers:
        this.resetControllers();
        break;
      default:
        if (controller >= Control.AllNotesOff && controller <= Control.PolyMode)
          this.changeMode(controller);
        else if (isFreeController(controller)) this.passOn(controller, value);
        else this.portamento.control(controller, value);
    }
  }

  /** Returns the channel to its power-on state. The listener has to silence its own notes. */
  reset(): void {
    this.keys.forget();
    this.portamento = new Portamento();
    this.registered = usualRegistered();
    this.volume = USUAL_VOLUME;
    this.isMonoMode = false;
    this.resetControllers();
    this.control(Control.Pan, 64);
    this.control(Control.Reverb, USUAL_REVERB);
    this.control(Control.Chorus, 0);
    for (const controller of this.passedOn.keys())
      this.passOn(controller, initialController(controller));
  }

  private passOn(controller: number, value: number): void {
    if (value === (this.passedOn.get(controller) ?? initialController(controller))) return;
    this.passedOn.set(controller, value);
    this.listener.passOn(controller, value);
  }

  private setting(parameter: Registered): number {
    return this.registered.get(parameter) as number;
  }

  private changeMode(controller: Control): void {
    this.keys.liftAll();
    if (controller >= Control.MonoMode) this.isMonoMode = controller === Control.MonoMode;
    this.updateMode();
  }

  private updateMode(): void {
    this.keys.setMono((this.isMonoMode || this.isLegato) && !this.isKit);
  }

  private updateVibrato(): void {
    const wheel = (this.setting(Registered.VibratoRange) / 128) * this.modulation;
    this.listener.move(MidiLane.Vibrato, (wheel + USUAL_VIBRATO_SEMITONES * this.pressure) / 127);
  }

  /** In General MIDI, gain is the square of volume and of expression. */
  private setLevel(volume: number, expression: number): void {
    this.volume = volume;
    this.expression = expression;
    this.listener.move(MidiLane.Expression, ((volume / USUAL_VOLUME) * (expression / 127)) ** 2);
  }

  private enter(isLow: boolean, value: number): void {
    const old = this.registered.get(this.selected);
    if (old === undefined) return;
    this.registered.set(this.selected, isLow ? (old & ~127) | value : value << 7);
    this.bend(this.wheel);
    this.updateVibrato();
  }

  /** Volume, pan, sends and tuning stay, as the MIDI Association recommends (RP-015). */
  private resetControllers(): void {
    this.selected = Registered.None;
    this.modulation = 0;
    this.isSoftPedalDown = this.isLegato = false;
    this.updateMode();
    this.portamento.switchOff();
    this.keys.setSustain(false);
    this.keys.setSostenuto(false);
    this.setLevel(this.volume, 127);
    this.setPressure(0);
    this.bend(BEND_CENTRE);
  }
}
