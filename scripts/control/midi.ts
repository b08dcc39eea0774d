// Live MIDI, for a synth that listens to all channels.

import { refuse } from "../checks";
import type { Parameter } from "../engine/protocol";
import { MIDI_LANES, MidiLane } from "../sequence/lanes";
import { type ChannelListener, MidiChannel } from "../sequence/midi-channel";
import { BEND_CENTRE, CHANNELS, Message } from "../sequence/midi-numbers";

/**
 * A synth has only one expression, pan and vibrato, so it follows those of the channel that played
 * its latest note.
 */
const FOLLOWED_LANES = [MidiLane.Expression, MidiLane.Pan, MidiLane.Vibrato];
const SYSTEM_RESET = 255;

/** The fields are those of Godot's InputEventMIDI, where a pitch bend's value is in `pitch`. */
export interface MidiEvent {
  readonly message: number;
  readonly channel: number;
  readonly pitch: number;
  readonly velocity: number;
  readonly controller: number;
  readonly value: number;
  readonly pressure: number;
}

/** What MIDI input plays. Channels count from 1. */
export interface MidiTarget {
  noteOn(note: number, velocity: number, channel: number): void;
  /** A null note releases every note. */
  noteOff(note: number | null, channel: number): void;
  /** Silences a channel's notes, with no release. */
  cut(channel: number): void;
  slide(fromNote: number, seconds: number): void;
  setController(controller: number, value: number): void;
  setMidiValue(parameter: Parameter, value: number): void;
  stop(): void;
}

function within(value: number, max: number): number {
  return Math.min(Math.max(value, 0), max);
}

export class MidiInput {
  private readonly channels: MidiChannel[];
  /** The channels that have had a note since they were last silenced. */
  private readonly mayBeSounding = new Set<number>();
  /** What each channel has set, by its number. */
  private readonly values = Array.from({ length: CHANNELS + 1 }, () => new Map<MidiLane, number>());
  private latestChannel: number | undefined;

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
      channel.keys.lift(within(pitch, 127));
    } else if (message === Message.PitchBend) {
      channel.bend(within(pitch, 2 * BEND_CENTRE));
    } else if (message === Message.ControlChange) {
      // Clamping would make another controller of it, such as a change of mode.
      if (event.controller !== within(event.controller, 127))
        refuse("controller_number", event.controller, "a number from 0 to 127");
      channel.control(event.controller, within(event.value, 127));
    } else if (message === Message.ChannelPressure) {
      channel.setPressure(within(event.pressure, 127));
    } else if (message === SYSTEM_RESET) {
      this.target.stop();
      for (const each of this.channels) each.reset();
    }
  }

  /** Forgets the held notes after the target has stopped. The pedals stay where they are. */
  forgetNotes(): void {
    for (const channel of this.channels) channel.keys.forget();
    this.mayBeSounding.clear();
  }

  private listenerFor(channel: number): ChannelListener {
    const { target, mayBeSounding } = this;
    return {
      noteOn: (key, velocity) => {
        mayBeSounding.add(channel);
        if (channel !== this.latestChannel)
          for (const lane of FOLLOWED_LANES) this.apply(channel, lane);
        this.latestChannel = channel;
        target.noteOn(key, velocity, channel);
      },
      noteOff: (key) => target.noteOff(key, channel),
      allNotesOff: () => target.noteOff(null, channel),
      cut: () => {
        mayBeSounding.delete(channel);
        if (mayBeSounding.size > 0) target.cut(channel);
        else target.stop();
      },
      slide: (fromKey, seconds) => target.slide(fromKey, seconds),
      passOn: (controller, value) => target.setController(controller, value),
      move: (lane, value) => {
        this.values[channel].set(lane, value);
        const isFollowed =
          channel === (this.latestChannel ?? channel) && FOLLOWED_LANES.includes(lane);
        if (isFollowed || lane === MidiLane.Bend) this.apply(channel, lane);
      },
    };
  }

  private apply(channel: number, lane: MidiLane): void {
    const { index, initial } = MIDI_LANES.get(lane) as { index: number; initial: number };
    this.target.setMidiValue(index, this.values[channel].get(lane) ?? initial);
  }
}
