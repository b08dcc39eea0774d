// What MIDI 1.0 messages mean, for a receiver that listens to all channels.

enum Message {
  NoteOff = 8,
  NoteOn = 9,
  ControlChange = 11,
  PitchBend = 14,
  SystemReset = 255,
}

enum Control {
  SustainPedal = 64,
  AllSoundOff = 120,
  ResetControllers = 121,
  /** Omni off, omni on, mono and poly follow. Each also lifts every key. */
  AllNotesOff = 123,
}

const CHANNELS = 16;
const BEND_CENTRE = 8192;
const BEND_SEMITONES = 2;

/** As in Godot's InputEventMIDI, where a bend's value is its `pitch`. */
export interface MidiEvent {
  readonly message: number;
  readonly channel: number;
  readonly pitch: number;
  readonly velocity: number;
  readonly controller: number;
  readonly value: number;
}

/** Its channels count from 1. */
export interface MidiTarget {
  noteOn(note: number, velocity: number, channel: number): void;
  /** A null note is every note. */
  noteOff(note: number | null, channel: number): void;
  /** Silence, with no release. */
  cut(channel: number): void;
  bend(semitones: number): void;
  stop(): void;
}

function within(value: number, max: number): number {
  return Math.min(Math.max(value, 0), max);
}

class Channel {
  /** Whether it has had a note since it was last silenced. */
  mayBeSounding = false;
  private isPedalDown = false;
  private readonly keysDown = new Set<number>();
  /** Keys that are up, but that the pedal holds. */
  private readonly sustained = new Set<number>();

  constructor(
    readonly number: number,
    private readonly target: MidiTarget,
  ) {}

  press(note: number, velocity: number): void {
    if (this.sustained.delete(note)) this.target.noteOff(note, this.number);
    this.keysDown.add(note);
    this.mayBeSounding = true;
    this.target.noteOn(note, velocity, this.number);
  }

  lift(note: number): void {
    this.keysDown.delete(note);
    if (this.isPedalDown) this.sustained.add(note);
    else this.target.noteOff(note, this.number);
  }

  liftAll(): void {
    if (!this.isPedalDown) this.target.noteOff(null, this.number);
    else for (const note of this.keysDown) this.sustained.add(note);
    this.keysDown.clear();
  }

  setPedal(isDown: boolean): void {
    this.isPedalDown = isDown;
    if (isDown) return;
    for (const note of this.sustained) this.target.noteOff(note, this.number);
    this.sustained.clear();
  }

  forgetNotes(): void {
    this.keysDown.clear();
    this.sustained.clear();
    this.mayBeSounding = false;
  }
}

export class MidiInput {
  private readonly channels: Channel[];

  constructor(private readonly target: MidiTarget) {
    this.channels = Array.from({ length: CHANNELS }, (_, index) => new Channel(index + 1, target));
  }

  handle(event: MidiEvent): void {
    const { message, pitch, velocity } = event;
    const channel = this.channels[within(event.channel, CHANNELS - 1)];
    if (message === Message.NoteOn && velocity > 0) {
      channel.press(within(pitch, 127), within(velocity, 127) / 127);
    } else if (message === Message.NoteOn || message === Message.NoteOff) {
      channel.lift(within(pitch, 127));
    } else if (message === Message.PitchBend) {
      this.target.bend(BEND_SEMITONES * (within(pitch, 2 * BEND_CENTRE) / BEND_CENTRE - 1));
    } else if (message === Message.ControlChange) {
      this.control(channel, event.controller, event.value);
    } else if (message === Message.SystemReset) {
      this.target.stop();
      for (const each of this.channels) this.control(each, Control.ResetControllers, 0);
    }
  }

  /** For when the target has stopped. The pedals stay where they are. */
  forgetNotes(): void {
    for (const channel of this.channels) channel.forgetNotes();
  }

  private control(channel: Channel, controller: number, value: number): void {
    if (controller === Control.SustainPedal) {
      channel.setPedal(value >= 64);
    } else if (controller === Control.ResetControllers) {
      channel.setPedal(false);
      this.target.bend(0);
    } else if (controller === Control.AllSoundOff) {
      channel.forgetNotes();
      if (this.channels.some((other) => other.mayBeSounding)) this.target.cut(channel.number);
      else this.target.stop();
    } else if (controller >= Control.AllNotesOff && controller <= 127) {
      channel.liftAll();
    }
  }
}
