import type { Variant } from "../binding";

enum Message {
  NoteOff = 8,
  NoteOn = 9,
  ControlChange = 11,
  PitchBend = 14,
}

enum Control {
  SustainPedal = 64,
  AllSoundOff = 120,
  ResetControllers = 121,
  AllNotesOff = 123,
}

const BEND_CENTRE = 8192;
const BEND_SEMITONES = 2;

export interface MidiTarget {
  noteOn(note: number, velocity: number): void;
  noteOff(note: number | null): void;
  bend(semitones: number): void;
  stop(): void;
}

/** Reads InputEventMIDI of every channel. */
export class MidiInput {
  private isPedalDown = false;
  /** Keys that are up, but that the pedal holds. */
  private readonly sustained = new Set<number>();

  constructor(private readonly target: MidiTarget) {}

  handle(event: Variant): void {
    const field = (name: string, max = 127): number => Math.min(Math.max(event.get(name), 0), max);
    const message = event.get<Message>("message");
    if (message === Message.NoteOn && field("velocity") > 0) {
      this.press(field("pitch"), field("velocity") / 127);
    } else if (message === Message.NoteOn || message === Message.NoteOff) {
      this.lift(field("pitch"));
    } else if (message === Message.PitchBend) {
      this.target.bend(BEND_SEMITONES * (field("pitch", 2 * BEND_CENTRE) / BEND_CENTRE - 1));
    } else if (message === Message.ControlChange) {
      this.control(field("controller_number"), field("controller_value"));
    }
  }

  private press(note: number, velocity: number): void {
    if (this.sustained.delete(note)) this.target.noteOff(note);
    this.target.noteOn(note, velocity);
  }

  private lift(note: number): void {
    if (this.isPedalDown) this.sustained.add(note);
    else this.target.noteOff(note);
  }

  private control(controller: Control, value: number): void {
    if (controller === Control.SustainPedal) {
      this.setPedal(value >= 64);
    } else if (controller === Control.ResetControllers) {
      this.setPedal(false);
      this.target.bend(0);
    } else if (controller === Control.AllNotesOff || controller === Control.AllSoundOff) {
      this.sustained.clear();
      if (controller === Control.AllSoundOff) this.target.stop();
      else this.target.noteOff(null);
    }
  }

  private setPedal(isDown: boolean): void {
    this.isPedalDown = isDown;
    if (isDown) return;
    for (const note of this.sustained) this.target.noteOff(note);
    this.sustained.clear();
  }
}
