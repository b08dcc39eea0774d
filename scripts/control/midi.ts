// Live MIDI, for a synth that listens to all channels.

import { MidiLane } from "../sequence/lanes";
import {
  BEND_CENTRE,
  CHANNELS,
  type ChannelListener,
  Control,
  Message,
  MidiChannel,
} from "../sequence/midi-channel";

const SYSTEM_RESET = 255;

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

export class MidiInput {
  private readonly channels: MidiChannel[];
  /** The channels that have had a note since they were last silenced. */
  private readonly mayBeSounding = new Set<number>();

  constructor(private readonly target: MidiTarget) {
    this.channels = Array.from(
      { length: CHANNELS },
      (_, index) => new MidiChannel(this.listenerFor(index + 1)),
    );
  }

  handle(event: MidiEvent): void {
    const { message, pitch, velocity } = event;
    const channel = this.channels[within(event.channel, CHANNELS - 1)];
    if (message === Message.NoteOn) {
      channel.press(within(pitch, 127), within(velocity, 127));
    } else if (message === Message.NoteOff) {
      channel.lift(within(pitch, 127));
    } else if (message === Message.PitchBend) {
      channel.bend(within(pitch, 2 * BEND_CENTRE));
    } else if (message === Message.ControlChange) {
      channel.control(event.controller, within(event.value, 127));
    } else if (message === SYSTEM_RESET) {
      this.target.stop();
      for (const each of this.channels) each.control(Control.ResetControllers, 0);
    }
  }

  /** For when the target has stopped. The pedals stay where they are. */
  forgetNotes(): void {
    for (const channel of this.channels) channel.forgetNotes();
    this.mayBeSounding.clear();
  }

  private listenerFor(channel: number): ChannelListener {
    const { target, mayBeSounding } = this;
    return {
      noteOn: (key, velocity) => {
        mayBeSounding.add(channel);
        target.noteOn(key, velocity, channel);
      },
      noteOff: (key) => target.noteOff(key, channel),
      allNotesOff: () => target.noteOff(null, channel),
      cut: () => {
        mayBeSounding.delete(channel);
        if (mayBeSounding.size > 0) target.cut(channel);
        else target.stop();
      },
      // A synth's level, pan and vibrato are its own properties.
      move: (lane, value) => {
        if (lane === MidiLane.Bend) target.bend(value);
      },
    };
  }
}
