// What MIDI 1.0 messages mean on one channel, whether they come from a keyboard or from a file.

import { MidiLane } from "./lanes";

export const CHANNELS = 16;
export const KEYS = 128;
export const BEND_CENTRE = 8192;
export const USUAL_BEND_SEMITONES = 2;
/** At this volume, a channel is at its patch's own level. */
export const USUAL_VOLUME = 100;
export const DEEPEST_VIBRATO_SEMITONES = 0.5;

/** The high half of a status byte. */
export enum Message {
  NoteOff = 8,
  NoteOn = 9,
  ControlChange = 11,
  ProgramChange = 12,
  ChannelPressure = 13,
  PitchBend = 14,
}

export enum Control {
  Bank = 0,
  Modulation = 1,
  DataEntry = 6,
  Volume = 7,
  Pan = 10,
  Expression = 11,
  DataEntryLow = 38,
  SustainPedal = 64,
  UnregisteredLow = 98,
  Unregistered = 99,
  RegisteredLow = 100,
  Registered = 101,
  /** By RPG Maker's custom. */
  LoopStart = 111,
  AllSoundOff = 120,
  ResetControllers = 121,
  /** Omni off, omni on, mono and poly follow. Each also lifts every key. */
  AllNotesOff = 123,
}

export enum Registered {
  BendRange,
  FineTuning,
  CoarseTuning,
  None = 16383,
}

export interface ChannelListener {
  noteOn(key: number, velocity: number): void;
  /** Comes once for each note-off message, when no pedal holds it any longer. */
  noteOff(key: number): void;
  allNotesOff(): void;
  /** Silence, with no release. */
  cut(): void;
  move(lane: MidiLane, value: number): void;
}

export class MidiChannel {
  private isPedalDown = false;
  /** For each key: how many of its notes are down, and how many only the pedal holds. */
  private readonly down = new Int32Array(KEYS);
  private readonly sustained = new Int32Array(KEYS);
  private volume = USUAL_VOLUME;
  private expression = 127;
  private wheel = BEND_CENTRE;
  private selected: number = Registered.None;
  /** Of 14 bits each, in the order of `Registered`. */
  private readonly registered = [USUAL_BEND_SEMITONES << 7, BEND_CENTRE, BEND_CENTRE];

  constructor(private readonly listener: ChannelListener) {}

  /** A velocity of 0 lifts the key. */
  press(key: number, velocity: number): void {
    if (velocity === 0) {
      this.lift(key);
      return;
    }
    if (this.sustained[key] > 0) this.damp(key);
    this.down[key]++;
    this.listener.noteOn(key, velocity / 127);
  }

  lift(key: number): void {
    if (this.down[key] > 0) this.down[key]--;
    if (this.isPedalDown) this.sustained[key]++;
    else this.listener.noteOff(key);
  }

  bend(wheel: number): void {
    const [range, fine, coarse] = this.registered;
    const tuning = fine / BEND_CENTRE - 1 + (coarse >> 7) - 64;
    this.wheel = wheel;
    this.listener.move(
      MidiLane.Bend,
      ((range >> 7) + (range & 127) / 100) * (wheel / BEND_CENTRE - 1) + tuning,
    );
  }

  control(controller: number, value: number): void {
    switch (controller) {
      case Control.Modulation:
        this.listener.move(MidiLane.Vibrato, (DEEPEST_VIBRATO_SEMITONES * value) / 127);
        break;
      case Control.Volume:
        this.setLevel(value, this.expression);
        break;
      case Control.Expression:
        this.setLevel(this.volume, value);
        break;
      case Control.Pan:
        this.listener.move(MidiLane.Balance, Math.max(value - 64, -63) / 63);
        break;
      case Control.SustainPedal:
        this.setPedal(value >= 64);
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
        this.forgetNotes();
        this.listener.cut();
        break;
      case Control.ResetControllers:
        this.reset();
        break;
      default:
        if (controller >= Control.AllNotesOff && controller <= 127) this.liftAll();
    }
  }

  /** For when the listener has stopped. The pedal stays where it is. */
  forgetNotes(): void {
    this.down.fill(0);
    this.sustained.fill(0);
  }

  private damp(key: number): void {
    for (; this.sustained[key] > 0; this.sustained[key]--) this.listener.noteOff(key);
  }

  private liftAll(): void {
    if (!this.isPedalDown) this.listener.allNotesOff();
    else for (let key = 0; key < KEYS; key++) this.sustained[key] += this.down[key];
    this.down.fill(0);
  }

  private setPedal(isDown: boolean): void {
    const isLifted = this.isPedalDown && !isDown;
    this.isPedalDown = isDown;
    for (let key = 0; isLifted && key < KEYS; key++) if (this.sustained[key] > 0) this.damp(key);
  }

  /** General MIDI has both go with their square. */
  private setLevel(volume: number, expression: number): void {
    this.volume = volume;
    this.expression = expression;
    this.listener.move(MidiLane.Expression, ((volume / USUAL_VOLUME) * (expression / 127)) ** 2);
  }

  private enter(isLow: boolean, value: number): void {
    const { registered, selected } = this;
    if (selected >= registered.length) return;
    registered[selected] = isLow ? (registered[selected] & ~127) | value : value << 7;
    this.bend(this.wheel);
  }

  /** Volume, pan and tuning stay, as the MIDI Association recommends. */
  private reset(): void {
    this.selected = Registered.None;
    this.setPedal(false);
    this.setLevel(this.volume, 127);
    this.control(Control.Modulation, 0);
    this.bend(BEND_CENTRE);
  }
}
