import { CHANNEL_PRESSURE, Command } from "../../engine/protocol";
import { DRUMS, EVENT_FIELDS, EventKind, Field } from "../../engine/song/protocol";
import type { Composition } from "../../sequence/composition";
import { MIDI_LANES, MidiLane } from "../../sequence/lanes";
import {
  BEND_CENTRE,
  Control,
  Message,
  Registered,
  USUAL_BEND_SEMITONES,
  USUAL_VIBRATO_SEMITONES,
  USUAL_VOLUME,
} from "../../sequence/midi-numbers";
import type { Track } from "../../sequence/track";
import { TimedMessages } from "./timed-messages";

/** What a sequence can have, and a MIDI file cannot. */
export enum Loss {
  Patches = "patches",
  Ramps = "ramps and property changes",
  Pitches = "pitches between keys",
  Levels = "levels above MIDI's highest",
  ReverbDecay = "the reverb's decay",
  Metre = "bars that no time signature fits",
  Tempo = "tempos below 3.6 bpm",
  PastEnd = "notes past the end",
}

const SAME_PITCH = 0.005;
const LARGEST_WIDE = 16383;

export function rounded(value: number, min = 0, max = 127): number {
  return Math.min(Math.max(Math.round(value), min), max);
}

function clampPan(pan: number): number {
  return Math.min(Math.max(pan, -1), 1);
}

/** Turns one track into MIDI's messages, with the track's and the sequence's levels folded into them. */
export class TrackWriter {
  /**
   * Each is a `Message` and its data, with no channel yet. The data of a program change is the
   * program, which may be `DRUMS`, and then the kit.
   */
  readonly messages = new TimedMessages();
  private readonly words: Float64Array;
  private readonly lanes = new Map([...MIDI_LANES].map(([name, { initial }]) => [name, initial]));
  private readonly controls = new Map<Control, number>([
    [Control.Expression, 127],
    [Control.Bank, 0],
  ]);
  private pressure = 0;
  private bendSemitones = USUAL_BEND_SEMITONES;
  private vibratoSemitones = USUAL_VIBRATO_SEMITONES;

  constructor(
    private readonly song: Composition,
    private readonly track: Track,
    private readonly losses: Set<Loss>,
  ) {
    const words = track.events.inOrder();
    this.words = words;
    if (track.patch !== null) losses.add(Loss.Patches);
    this.changeProgram(0, track.program, track.variation);
    this.updateLevels(0);
    this.updateSends(0);
    this.fitRanges();
    // A file that does not loop has no way to end before its last note.
    const endBeat = song.loop ? Infinity : song.endBeat();
    const notes = song.heardNotes(track, 0, Infinity).reverse();
    for (let at = 0; at < words.length; at += EVENT_FIELDS) {
      const beat = words[at + Field.Beat];
      const note = notes.at(-1)?.place === at ? notes.pop() : undefined;
      if (note && beat >= endBeat) losses.add(Loss.PastEnd);
      else if (note)
        this.writeNote(beat, Math.min(beat + note.beats, endBeat), note.note, note.velocity);
      else if (beat < endBeat) this.writeControl(beat, at);
    }
  }

  private send(beat: number, kind: Message, ...data: number[]): void {
    this.messages.add(beat, [kind, ...data]);
  }

  private control(beat: number, controller: Control, value: number): void {
    this.send(beat, Message.ControlChange, controller, rounded(value));
  }

  private controlIfChanged(beat: number, controller: Control, value: number): void {
    if (this.controls.get(controller) !== rounded(value)) this.control(beat, controller, value);
    this.controls.set(controller, rounded(value));
  }

  private lane(name: MidiLane): number {
    return this.lanes.get(name) as number;
  }

  private changeProgram(beat: number, program: number, variation: number): void {
    this.controlIfChanged(beat, Control.Bank, program === DRUMS ? 0 : variation);
    this.send(beat, Message.ProgramChange, program, variation);
  }

  private writeNote(beat: number, endBeat: number, note: number, velocity: number): void {
    const key = rounded(note);
    if (Math.abs(note - key) > SAME_PITCH) this.losses.add(Loss.Pitches);
    this.send(beat, Message.NoteOn, key, rounded(127 * velocity, 1));
    this.send(endBeat, Message.NoteOff, key, 0);
  }

  private writeControl(beat: number, at: number): void {
    const [kind, a, b, c] = [Field.Kind, Field.A, Field.B, Field.C].map(
      (field) => this.words[at + field],
    );
    const lane =
      kind === EventKind.Set || kind === EventKind.Ramp ? this.track.lanes[a] : undefined;
    if (kind === EventKind.Program) this.changeProgram(beat, a, b);
    else if (kind === EventKind.Command) this.writeCommand(beat, a, b, c);
    else if (kind === EventKind.Set && MIDI_LANES.has(lane as string))
      this.move(beat, lane as MidiLane, b);
    // Changes of `frequency` in a recording are no loss, since they have become the keys of its
    // notes.
    else if (lane !== undefined && !(kind === EventKind.Set && lane === "frequency"))
      this.losses.add(Loss.Ramps);
  }

  private writeCommand(beat: number, command: Command, b: number, c: number): void {
    if (command === Command.CutChannel || command === Command.Stop)
      this.control(beat, Control.AllSoundOff, 0);
    if (command === Command.Controller && b === CHANNEL_PRESSURE) {
      this.pressure = c;
      this.send(beat, Message.ChannelPressure, rounded(c));
    } else if (command === Command.Controller) {
      this.control(beat, b, c);
    }
    if (command !== Command.Portamento) return;
    const milliseconds = rounded(1000 * c, 1, LARGEST_WIDE);
    this.controlIfChanged(beat, Control.PortamentoTime, milliseconds >> 7);
    this.controlIfChanged(beat, Control.PortamentoTimeLow, milliseconds & 127);
    this.control(beat, Control.PortamentoSource, b);
  }

  private move(beat: number, lane: MidiLane, value: number): void {
    this.lanes.set(lane, value);
    if (lane === MidiLane.Bend) {
      const wheel = rounded(BEND_CENTRE * (1 + value / this.bendSemitones), 0, LARGEST_WIDE);
      this.send(beat, Message.PitchBend, wheel & 0x7f, wheel >> 7);
    } else if (lane === MidiLane.Vibrato) {
      this.control(
        beat,
        Control.Modulation,
        (127 * value - USUAL_VIBRATO_SEMITONES * this.pressure) / this.vibratoSemitones,
      );
    } else {
      this.updateLevels(beat);
      this.updateSends(beat);
    }
  }

  /** Finds the volume and the pan that give each side the level that it has in the sequence. */
  private updateLevels(beat: number): void {
    const { followsMidi, pan, volume, mute } = this.track;
    const angle = (Math.PI / 4) * (1 + clampPan(this.lane(MidiLane.Pan) + (followsMidi ? pan : 0)));
    const balance = clampPan(this.lane(MidiLane.Balance) + (followsMidi ? 0 : pan));
    const left = Math.cos(angle) * Math.min(1 - balance, 1);
    const right = Math.sin(angle) * Math.min(1 + balance, 1);
    const level = mute ? 0 : volume * 10 ** (this.song.volumeDb / 20);
    const wanted =
      USUAL_VOLUME * Math.sqrt(level * this.lane(MidiLane.Expression) * Math.hypot(left, right));
    if (wanted > 127.5) this.losses.add(Loss.Levels);
    // The expression makes up for the coarse steps of the volume.
    const coarse = rounded(Math.ceil(wanted - 1e-6));
    this.controlIfChanged(beat, Control.Volume, coarse);
    this.controlIfChanged(beat, Control.Expression, coarse > 0 ? (127 * wanted) / coarse : 127);
    this.controlIfChanged(
      beat,
      Control.Pan,
      64 + 63 * (Math.atan2(right, left) / (Math.PI / 4) - 1),
    );
  }

  private updateSends(beat: number): void {
    const sends = [
      ["reverb", MidiLane.Reverb, Control.Reverb],
      ["chorus", MidiLane.Chorus, Control.Chorus],
    ] as const;
    for (const [name, lane, controller] of sends) {
      const send = this.song[name] * Math.min(Math.max(this.track[name] + this.lane(lane), 0), 1);
      if (send > 1) this.losses.add(Loss.Levels);
      this.controlIfChanged(beat, controller, 127 * send);
    }
  }

  private largestOf(lane: MidiLane): number {
    const { words } = this;
    const index = this.track.lanes.indexOf(lane);
    let largest = 0;
    for (let at = 0; index >= 0 && at < words.length; at += EVENT_FIELDS)
      if (words[at + Field.Kind] === EventKind.Set && words[at + Field.A] === index)
        largest = Math.max(largest, Math.abs(words[at + Field.B]));
    return largest;
  }

  private fitRanges(): void {
    const [bend, vibrato] = [this.largestOf(MidiLane.Bend), this.largestOf(MidiLane.Vibrato)];
    if (bend > this.bendSemitones) this.bendSemitones = this.register(Registered.BendRange, bend);
    if (vibrato > this.vibratoSemitones)
      this.vibratoSemitones = this.register(Registered.VibratoRange, vibrato);
  }

  /**
   * Sets a registered parameter to at least `least` semitones, and returns the whole number that it
   * was set to.
   */
  private register(parameter: Registered, least: number): number {
    const semitones = rounded(Math.ceil(least));
    this.control(0, Control.Registered, 0);
    this.control(0, Control.RegisteredLow, parameter);
    this.control(0, Control.DataEntry, semitones);
    return semitones;
  }

  /**
   * Returns a string for the track's controllers and programs. Tracks may only share a channel if
   * theirs are equal.
   */
  channelState(): string {
    let state = "";
    for (const [beat, bytes] of this.messages)
      if (bytes[0] !== Message.NoteOn && bytes[0] !== Message.NoteOff) state += `${beat} ${bytes},`;
    return state;
  }

  get playsDrums(): boolean {
    return this.track.program === DRUMS;
  }
}
