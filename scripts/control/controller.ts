import {
  ANY_CHANNEL,
  Change,
  Command,
  Parameter,
  Report,
  Status,
  UNTIL_RELEASED,
} from "../engine/protocol";
import { type CompiledGraph, type CompiledLine, hasDelay } from "../graph/compile";
import { checkRamp, unreadRampWarning } from "../graph/ramps";
import { DEFAULT_SAMPLE_RATE } from "../parameters/limits";
import type { SoundValue } from "../parameters/rows";
import {
  changeOf,
  DEFAULT_SOUND,
  PARAMETER_NAMED,
  PARAMETERS,
  type ParameterName,
  type Sound,
  type SoundParameter,
  toNumber,
  write,
} from "../parameters/table";
import { STOCK_VOICE } from "../sound/stock-voice";
import { CommandChannel, FIRST_CAPACITY, partsOf } from "./command-channel";
import { type EnginePort, type LineValues, lineValue, type PortBuilder } from "./engine-port";
import { checkMemory } from "./memory";

/**
 * A synth's settings, and the commands that they and its notes become. Values must have been
 * checked. The engine is made when first needed, so a synth that never plays costs little.
 */
export class Controller<Port extends EnginePort> {
  /** The channel to the engine, or undefined until something needs the engine. */
  channel: CommandChannel<Port> | undefined;
  graph: CompiledGraph = STOCK_VOICE;
  sampleRate = DEFAULT_SAMPLE_RATE;
  /** The most notes at once, or 0 for a monophonic synth. */
  voiceLimit = 0;
  isDroning = false;
  /** The engine's parameters that MIDI has moved. */
  readonly midiValues = new Map<Parameter, number>();
  private readonly sound: Sound = { ...DEFAULT_SOUND };
  private readonly lines = new Map<string, number>();
  /** The lines of this graph that a ramp may have moved. */
  private readonly rampedLines = new Set<CompiledLine>();
  /** The properties that this graph does not read, and for which a warning has been given. */
  private readonly unread = new Set<string>();
  /**
   * For each parameter that a ramp may have moved, the number of commands that had been sent when
   * it was last written.
   */
  private readonly ramped = new Map<ParameterName, number>();
  private sentByLastNote = 0;

  /** How often the settings were changed while there was no engine. */
  private edits = 0;

  constructor(
    private readonly build: PortBuilder<Port>,
    private readonly warn: (message: string) => void = () => {},
  ) {}

  open(): CommandChannel<Port> {
    while (!this.channel) {
      const { graph, lines, sampleRate, voiceLimit, edits } = this;
      const config = { graph, lines, voiceLimit, capacity: FIRST_CAPACITY };
      const port = this.build({ parts: partsOf(config, this.sound, this.midiValues), sampleRate });
      // Another thread may have changed a setting during the build, or opened the channel itself.
      if (this.edits === edits) this.channel ??= new CommandChannel(port, config);
    }
    return this.channel;
  }

  /** Drops the engine, and with it everything that was playing. */
  close(): void {
    this.channel = undefined;
    this.ramped.clear();
    this.rampedLines.clear();
    this.isDroning = false;
    this.sentByLastNote = 0;
  }

  get({ name, index, isContinuous }: SoundParameter): SoundValue {
    const written = this.ramped.get(name);
    if (written === undefined || !this.channel?.hasArrived(written)) return this.sound[name];
    const value = this.channel.port.status(Status.Parameters + index);
    return isContinuous ? value : Math.round(value);
  }

  set(parameter: SoundParameter, value: SoundValue): void {
    const { name, index } = parameter;
    write(this.sound, parameter, value);
    const channel = this.edit();
    if (!channel) return;
    if (typeof value === "object") {
      for (const [step, semitones] of value.entries())
        channel.send(Command.ArpeggioStep, step, semitones);
    }
    channel.send(Command.Set, index, toNumber(value), changeOf(parameter));
    if (this.ramped.has(name)) this.ramped.set(name, channel.sent);
  }

  getSound(): Sound {
    const sound = { ...this.sound };
    for (const name of this.ramped.keys())
      write(sound, PARAMETER_NAMED[name], this.get(PARAMETER_NAMED[name]));
    return sound;
  }

  /** Writes only what differs, so an unchanged frequency does not retune a held note. */
  setSound(sound: Sound): void {
    for (const parameter of PARAMETERS) {
      const value = sound[parameter.name];
      if (value !== this.get(parameter)) this.set(parameter, value);
    }
  }

  /** The lines that have been set or ramped, as they are now. */
  getLines(): LineValues {
    const values = new Map(this.lines);
    for (const { name, index } of this.rampedLines) {
      if (this.channel) values.set(name, this.channel.ask(Command.Watch, index, Status.Watched));
    }
    return values;
  }

  /**
   * Sets a line. With no `value`, the line returns to the initial value that its graph gives it.
   */
  setLine(name: string, value: number | undefined): void {
    if (value === undefined) this.lines.delete(name);
    else this.lines.set(name, value);
    const line = this.graph.lines.get(name);
    const channel = this.edit();
    if (line) channel?.send(Command.Set, line.index, lineValue(line, this.lines), Change.Smooth);
  }

  /** Sets these lines, and returns all others to their initial values. */
  setLines(values: LineValues): void {
    for (const name of new Set([...values.keys(), ...this.getLines().keys()]))
      this.setLine(name, values.get(name));
  }

  setGraph(graph: CompiledGraph): void {
    if (graph === this.graph) return;
    checkMemory(graph, this.voiceLimit, this.sampleRate);
    this.edit()?.reconfigure({ graph });
    this.graph = graph;
    this.rampedLines.clear();
    this.unread.clear();
  }

  setSampleRate(sampleRate: number): void {
    if (sampleRate === this.sampleRate) return;
    checkMemory(this.graph, this.voiceLimit, sampleRate);
    this.sampleRate = sampleRate;
    const channel = this.edit();
    channel?.send(Command.SampleRate, sampleRate);
    if (hasDelay(this.graph)) channel?.reconfigure({});
  }

  setVoiceLimit(voices: number): void {
    checkMemory(this.graph, voices, this.sampleRate);
    if (voices === this.voiceLimit) return;
    this.voiceLimit = voices;
    this.edit()?.reconfigure({ voiceLimit: voices });
  }

  setDroning(isDroning: boolean): void {
    if (isDroning === this.isDroning) return;
    const channel = this.open();
    this.isDroning = isDroning;
    channel.send(Command.Drone, Number(isDroning));
    if (isDroning) this.sentByLastNote = channel.sent;
  }

  setMidiValue(parameter: Parameter, value: number): void {
    if (value === (this.midiValues.get(parameter) ?? Number(parameter === Parameter.Expression)))
      return;
    this.midiValues.set(parameter, value);
    this.edit()?.send(Command.Set, parameter, value, Change.Smooth);
  }

  setController(controller: number, value: number): void {
    this.open().send(Command.Controller, controller, value);
  }

  /** Has the next note slide to its pitch from `fromNote`. */
  slide(fromNote: number, seconds: number): void {
    this.open().send(Command.Portamento, fromNote, seconds);
  }

  /** A null note is played at `frequency`. */
  noteOn(note: number | null, velocity: number, duration: number, time: number): void {
    const channel = this.open();
    const kind = note === null ? Command.Trigger : Command.NoteOn;
    channel.schedule(kind, time, note ?? 0, velocity, duration);
    if (time < 0) this.sentByLastNote = channel.sent;
  }

  /** Holds a note at `frequency`, as a looping patch does. It ends if it dies away. */
  holdUntilSilent(time: number): void {
    this.open().send(Command.EndHeldNotes, 1);
    this.noteOn(null, 1, UNTIL_RELEASED, time);
  }

  /** Channels count from 1. */
  channelNoteOn(note: number, velocity: number, midiChannel: number): void {
    const channel = this.open();
    channel.send(Command.ChannelNoteOn, note, velocity, midiChannel);
    this.sentByLastNote = channel.sent;
  }

  /** A null note releases every note. */
  noteOff(note: number | null, time: number, midiChannel = ANY_CHANNEL): void {
    const kind = note === null ? Command.AllNotesOff : Command.NoteOff;
    (time < 0 ? this.channel : this.open())?.schedule(kind, time, note ?? 0, midiChannel);
  }

  cutChannel(midiChannel: number): void {
    this.channel?.send(Command.CutChannel, midiChannel);
  }

  stop(): void {
    this.isDroning = false;
    this.sentByLastNote = 0;
    this.channel?.send(Command.Stop);
  }

  /** Checks `name` and `target` itself, since what they may be depends on the graph. */
  ramp(name: string, target: unknown, duration: number, time: number): void {
    const { line, parameter, value } = checkRamp(this.graph, name, target);
    if (line) {
      this.open().schedule(Command.Ramp, time, line.index, value, duration);
      this.rampedLines.add(line);
      return;
    }
    const { index } = parameter;
    const channel = this.open();
    const sentBefore = channel.sent;
    channel.schedule(Command.Ramp, time, index, value, duration);
    if (!this.ramped.has(parameter.name)) this.ramped.set(parameter.name, sentBefore);
    const warning = unreadRampWarning(this.graph, name);
    if (!warning || this.unread.has(name)) return;
    this.unread.add(name);
    this.warn(warning);
  }

  /** Whether the synth is sounding, or a note is on its way to the engine. */
  isSounding(): boolean {
    return this.isNoteOnItsWay() || this.status(Status.Sounding) === 1;
  }

  /** Whether anything is sounding, waiting, ramping or still to be reported, or it is being recorded. */
  isBusy(): boolean {
    if (this.channel?.onReport) return true;
    return this.status(Status.Busy) === 1 || (this.channel?.hasPending() ?? false);
  }

  /** Whether the engine has reported that it is silent for good. */
  hasFault(): boolean {
    return this.channel?.reports.at(-1)?.kind === Report.Fault;
  }

  activeVoices(): number {
    return Math.max(Number(this.isNoteOnItsWay()), this.status(Status.Voices));
  }

  /** The time of the next frame to be rendered. */
  seconds(): number {
    return this.status(Status.Seconds);
  }

  /**
   * Call this when a setting changes. Returns the channel that has to be told, if the engine
   * exists.
   */
  private edit(): CommandChannel<Port> | undefined {
    if (!this.channel) this.edits++;
    return this.channel;
  }

  private isNoteOnItsWay(): boolean {
    return this.channel?.hasArrived(this.sentByLastNote) === false;
  }

  private status(word: Status): number {
    return this.channel?.port.status(word) ?? 0;
  }
}
