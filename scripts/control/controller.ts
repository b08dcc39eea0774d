import { InputError, refuse } from "../checks";
import { ANY_CHANNEL, Change, Command, Parameter, Report, Setup, Status } from "../engine/protocol";
import type { CompiledGraph } from "../graph/compile";
import {
  checkSignalValue,
  DEFAULT_SAMPLE_RATE,
  DEFAULT_VOICES,
  MAX_GRAPH_MEGABYTES,
} from "../parameters/limits";
import {
  DEFAULT_SOUND,
  isParameterName,
  PARAMETER_NAMED,
  PARAMETERS,
  type ParameterName,
  type Sound,
  type SoundParameter,
} from "../parameters/table";
import { STOCK_VOICE } from "../sound/stock-voice";
import { blueprintOf, CommandChannel, FIRST_CAPACITY } from "./command-channel";
import { blankSetup, type EnginePort, type PortBuilder } from "./engine-port";

/** Counts no less than the defaults, which hold while a scene's graph is being loaded. */
export function checkMemory(graph: CompiledGraph, voiceLimit: number, givenRate: number): void {
  const voices = voiceLimit > 0 ? Math.max(voiceLimit, DEFAULT_VOICES) : 1;
  const sampleRate = Math.max(givenRate, DEFAULT_SAMPLE_RATE);
  const floats = 2 * graph.recordedFrames + graph.delaySeconds * sampleRate * voices;
  const megabytes = Math.ceil((floats * Float32Array.BYTES_PER_ELEMENT) / 2 ** 20);
  if (megabytes <= MAX_GRAPH_MEGABYTES) return;
  throw new InputError(
    `The graph's delays and samples would take ${megabytes} MB with ${voices} voices at ` +
      `${sampleRate} Hz. The limit is ${MAX_GRAPH_MEGABYTES} MB.`,
  );
}

export function setupOf(sound: Sound): Float64Array<ArrayBuffer> {
  const setup = blankSetup();
  for (const { name, index } of PARAMETERS) setup[Setup.Parameters + index] = sound[name];
  return setup;
}

/**
 * A synth's settings, and the commands that they and its notes become. Values must have been
 * checked. The engine is made when first needed, so a synth that never plays costs little.
 */
export class Controller<Port extends EnginePort> {
  /** Undefined until something needs the engine. */
  channel: CommandChannel<Port> | undefined;
  graph: CompiledGraph = STOCK_VOICE;
  sampleRate = DEFAULT_SAMPLE_RATE;
  /** 0 for a monophonic synth. */
  voiceLimit = 0;
  isDroning = false;
  private readonly sound: Sound = { ...DEFAULT_SOUND };
  private bendSemitones = 0;
  /** For parameters that a ramp may have moved: how many commands had gone out by their last write. */
  private readonly ramped = new Map<ParameterName, number>();
  private sentByLastNote = 0;

  /** How often the settings were changed while there was no engine. */
  private edits = 0;

  constructor(private readonly build: PortBuilder<Port>) {}

  open(): CommandChannel<Port> {
    while (!this.channel) {
      const { graph, sampleRate, voiceLimit, edits } = this;
      const voices = Math.max(voiceLimit, 1);
      const rig = { graph, sampleRate, voices, voiceLimit, capacity: FIRST_CAPACITY };
      const setup = setupOf(this.sound);
      setup[Setup.Parameters + Parameter.BendSemitones] = this.bendSemitones;
      const port = this.build(blueprintOf(rig, setup));
      // Another thread may have changed a setting during the build, or opened the channel itself.
      if (this.edits === edits) this.channel ??= new CommandChannel(port, rig, this.build);
    }
    return this.channel;
  }

  /** Lets go of the engine, and of all that it was playing. */
  close(): void {
    this.channel = undefined;
    this.ramped.clear();
    this.isDroning = false;
    this.sentByLastNote = 0;
  }

  get({ name, index }: SoundParameter): number {
    const written = this.ramped.get(name);
    if (written === undefined || !this.channel?.hasArrived(written)) return this.sound[name];
    return this.channel.port.status(Status.Parameters + index);
  }

  set(parameter: SoundParameter, value: number): void {
    const { name, index } = parameter;
    this.sound[name] = value;
    const channel = this.edit();
    const change = parameter.isSmoothed ? Change.Smooth : Change.Jump;
    channel?.send(Command.Set, index, value, name === "frequency" ? Change.Retune : change);
    if (channel && this.ramped.has(name)) this.ramped.set(name, channel.sent);
  }

  getSound(): Sound {
    const sound = { ...this.sound };
    for (const name of this.ramped.keys()) sound[name] = this.get(PARAMETER_NAMED[name]);
    return sound;
  }

  /** Writes only what differs, so an unchanged frequency does not retune a held note. */
  setSound(sound: Sound): void {
    for (const parameter of PARAMETERS) {
      const value = sound[parameter.name];
      if (value !== this.get(parameter)) this.set(parameter, value);
    }
  }

  setGraph(graph: CompiledGraph): void {
    if (graph === this.graph) return;
    checkMemory(graph, this.voiceLimit, this.sampleRate);
    this.edit()?.refit({ graph, sampleRate: this.sampleRate });
    this.graph = graph;
  }

  setSampleRate(sampleRate: number): void {
    if (sampleRate === this.sampleRate) return;
    checkMemory(this.graph, this.voiceLimit, sampleRate);
    this.sampleRate = sampleRate;
    const channel = this.edit();
    channel?.send(Command.SampleRate, sampleRate);
    if (this.graph.delaySeconds > 0) channel?.refit({ sampleRate });
  }

  setVoiceLimit(voices: number): void {
    checkMemory(this.graph, voices, this.sampleRate);
    if (voices === this.voiceLimit) return;
    this.voiceLimit = voices;
    const channel = this.edit();
    if (channel && voices <= channel.rig.voices && this.isSounding()) {
      // A sounding voice cannot move to a smaller rig, so the spare ones stay for now.
      channel.rig = { ...channel.rig, voiceLimit: voices };
      channel.send(Command.VoiceLimit, voices);
    } else {
      channel?.refit({ voices, voiceLimit: voices });
    }
  }

  setDroning(isDroning: boolean): void {
    if (isDroning === this.isDroning) return;
    const channel = this.open();
    this.isDroning = isDroning;
    channel.send(Command.Drone, Number(isDroning));
    if (isDroning) this.sentByLastNote = channel.sent;
  }

  bend(semitones: number): void {
    this.bendSemitones = semitones;
    this.edit()?.send(Command.Set, Parameter.BendSemitones, semitones, Change.Smooth);
  }

  /** A null note is one at `frequency`. */
  noteOn(note: number | null, velocity: number, duration: number, time: number): void {
    const channel = this.open();
    const kind = note === null ? Command.Trigger : Command.NoteOn;
    channel.schedule(kind, time, note ?? 0, velocity, duration);
    if (time < 0) this.sentByLastNote = channel.sent;
  }

  /** Channels count from 1. */
  channelNoteOn(note: number, velocity: number, midiChannel: number): void {
    const channel = this.open();
    channel.send(Command.ChannelNoteOn, note, velocity, midiChannel);
    this.sentByLastNote = channel.sent;
  }

  /** A null note is every note. */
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
    const parameter = isParameterName(name) ? PARAMETER_NAMED[name] : undefined;
    const index = parameter?.isContinuous ? parameter.index : this.graph.lines.get(name);
    if (index === undefined) {
      const properties = PARAMETERS.filter((each) => each.isContinuous).map((each) => each.name);
      refuse("parameter", name, `one of ${[...this.graph.lines.keys(), ...properties].join(", ")}`);
    }
    const value = (parameter?.check ?? checkSignalValue)(target, "target");
    const channel = this.open();
    const sentBefore = channel.sent;
    channel.schedule(Command.Ramp, time, index, value, duration);
    if (parameter && !this.ramped.has(parameter.name)) this.ramped.set(parameter.name, sentBefore);
  }

  /** A note that is still on its way to the engine counts. */
  isSounding(): boolean {
    return this.isNoteOnItsWay() || this.status(Status.Sounding) === 1;
  }

  /** Whether anything is sounding, waiting, ramping or still to be reported. */
  isBusy(): boolean {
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

  /** Call when a setting changes. Returns the channel to tell, if there is one. */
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
