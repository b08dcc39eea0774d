import {
  argument,
  BOOL,
  builtIn,
  float,
  GodotObject,
  godotClass,
  host,
  int,
  isEditor,
  method,
  type Notification,
  object,
  type PathProperty,
  type PropertyInfo,
  STRING_NAME,
  type SteadyFrame,
  toStringArray,
  type Variant,
  variant,
  virtual,
} from "../binding";
import { InputError, orNull } from "../checks";
import { Controller } from "../control/controller";
import type { LineValues } from "../control/engine-port";
import { MidiInput } from "../control/midi";
import { Recorder } from "../control/recorder";
import { NOW, UNTIL_RELEASED } from "../engine/protocol";
import { CURVES, FILTER_MODES, FILTER_SLOPES, WAVEFORMS } from "../parameters/enums";
import {
  checkFrames,
  DEFAULT_PATCH_SECONDS,
  DURATIONS,
  MAX_FRAMES_PER_RENDER,
  OPEN_DURATIONS,
  TIMES,
  VELOCITIES,
} from "../parameters/limits";
import { checkNote } from "../parameters/notes";
import type { SoundValue } from "../parameters/rows";
import type { Sound, SoundParameter } from "../parameters/table";
import { STOCK_VOICE } from "../sound/stock-voice";
import { GraphSlot } from "./graph-slot";
import { lineProperty, listLines, refuseLine } from "./line-properties";
import { LoadMeter } from "./load-meter";
import { CompiledEngine } from "./playback/compiled-engine";
import { type OutputMode, Transport } from "./playback/transport";
import { busNames, playerWarning } from "./player-properties";
import { rateOrMixRate } from "./sample-rate";
import { isSoundUsed, SOUND_PROPERTIES, type SoundOwner } from "./sound-properties";
import { isOutputUsed, OUTPUT_MODES, OUTPUT_PROPERTIES } from "./synth-output";
import { newPatch, SynthPatch } from "./synth-patch";
import { newSequence } from "./synth-sequence";

const NOTE = argument("note", variant(checkNote));
const VELOCITY = argument("velocity", float(VELOCITIES), 1);
const DURATION = argument("duration", float(DURATIONS));
const TIME = argument("time", float(TIMES), NOW);
const MIDI_FIELDS = [
  "message",
  "channel",
  "pitch",
  "velocity",
  "controller_number",
  "controller_value",
  "pressure",
];
const SIGNALLED_NOTE = [argument("note", float())];

@godotClass<Synth>({
  name: "Synth",
  base: "Node",
  isAbstract: true,
  help:
    "What MonoSynth and PolySynth share.\n\n" +
    'A `note` is a MIDI number (69 is 440 Hz, and fractions are allowed) or a name such as "A4", ' +
    '"f#3" or "Bb2" (C4 is 60). A `time` is on the clock of `get_time()` and exact to the frame; ' +
    "a negative or past one means now.",
  enums: [WAVEFORMS, CURVES, FILTER_MODES, FILTER_SLOPES, OUTPUT_MODES],
  listsPaths: true,
  example: `var synth: Synth = PolySynth.new()
add_child(synth)
var now := synth.get_time()
synth.play_note("C4", 0.2, 1.0, now)
synth.play_note("G4", 0.2, 1.0, now + 0.25)`,
  properties: [...SOUND_PROPERTIES, ...OUTPUT_PROPERTIES],
  signals: {
    note_started: { help: "A note has begun. It is a MIDI number.", arguments: SIGNALLED_NOTE },
    note_released: {
      help: "A note was released, stolen or stopped. Each note that started gets one.",
      arguments: SIGNALLED_NOTE,
    },
    finished: { help: "The last voice has fallen silent, and all of its sound has been mixed." },
  },
})
export abstract class Synth extends GodotObject implements SoundOwner {
  protected readonly controller = new Controller(CompiledEngine.build, (message) =>
    host.warning(`${this.self.call("get_class")}.ramp(): ${message}`),
  );
  readonly transport = new Transport(this.self, this.controller);
  readonly playerController = this.transport.playerController;
  readonly graph = new GraphSlot(this.self, (program) => this.controller.setGraph(program));
  sampleRate = 0;
  private readonly loadMeter = new LoadMeter();
  private midi: MidiInput | undefined;
  private recorder: Recorder<Variant> | undefined;

  @method({
    help: "Starts a note. A MonoSynth goes back to a note that is still held when the newer one ends.",
    arguments: [NOTE, VELOCITY, TIME],
  })
  note_on(note: number, velocity: number, time: number): void {
    this.play(time, (time) => this.controller.noteOn(note, velocity, UNTIL_RELEASED, time));
  }

  @method({
    help: "Releases a note, or all notes if `note` is null.",
    arguments: [argument("note", variant(orNull(checkNote)), null), TIME],
  })
  note_off(note: number | null, time: number): void {
    if (time < 0) this.controller.noteOff(note, this.transport.inOrder(time));
    else this.play(time, (time) => this.controller.noteOff(note, time));
  }

  @method({
    help: "Starts a note, and releases it after `duration` seconds.",
    arguments: [NOTE, DURATION, VELOCITY, TIME],
  })
  play_note(note: number, duration: number, velocity: number, time: number): void {
    this.play(time, (time) => this.controller.noteOn(note, velocity, duration, time));
  }

  @method({
    help: "Plays a note at `frequency`. A negative `duration` holds it until `note_off()`.",
    arguments: [argument("duration", float(OPEN_DURATIONS), UNTIL_RELEASED), VELOCITY, TIME],
  })
  trigger(duration: number, velocity: number, time: number): void {
    this.play(time, (time) => this.controller.noteOn(null, velocity, duration, time));
  }

  /** Plays one pass of a loop, for the editor's preview. */
  holdUntilSilent(): void {
    this.play(NOW, (time) => this.controller.holdUntilSilent(time));
  }

  @method({
    help:
      "Fades to silence within 10 ms, drops all that is scheduled, halts ramps where they are " +
      "and turns `continuous` off.",
  })
  stop(): void {
    this.onStop();
    this.midi?.forgetNotes();
    this.controller.stop();
    this.transport.dropQueue();
  }

  @method({
    help: "Moves a sound property, or a line of the graph, straight to `target` over `duration` seconds.",
    arguments: [argument("parameter", STRING_NAME), argument("target", float()), DURATION, TIME],
  })
  ramp(parameter: string, target: number, duration: number, time: number): void {
    this.play(time, (time) => this.controller.ramp(parameter, target, duration, time));
  }

  @method({
    help:
      `Returns the next frames, at most ${MAX_FRAMES_PER_RENDER} a call, with left in x and right ` +
      "in y. The synth must be outside the tree or in manual mode.",
    arguments: [argument("frames", { ...int(), check: checkFrames })],
    result: builtIn("PackedVector2Array"),
  })
  render(frames: number): Variant {
    if (!this.controller.channel) this.setSampleRate(this.sampleRate);
    return this.transport.render(frames);
  }

  @method({
    help:
      "The time of the next frame to be rendered, by this synth or any other: the first that all " +
      "can still play. It runs on through silence, but not a pause, and stands still within a frame.",
    result: float(),
  })
  get_time(): number {
    return this.transport.seconds();
  }

  @method({ help: "The time of the frame that is being heard.", result: float() })
  get_playback_time(): number {
    return this.transport.playbackSeconds();
  }

  @method({ help: "Whether any note is held or still fading.", result: BOOL })
  is_sounding(): boolean {
    return this.transport.isSounding();
  }

  @method({ help: "How many voices are held or still fading.", result: int() })
  get_active_voices(): number {
    return this.controller.activeVoices();
  }

  @method({
    help: "Render time over audio time, since the last call or over at least 0.1 s. 1 is a whole core.",
    result: float(),
  })
  get_cpu_load(): number {
    const busySeconds = this.controller.channel?.port.native.busySeconds() ?? 0;
    return this.loadMeter.read(busySeconds, this.transport.seconds());
  }

  @method({ help: "How many times the queue of generator mode has run dry.", result: int() })
  get_underruns(): number {
    return this.transport.underruns;
  }

  @method({
    help: "Takes all sound properties and lines from a patch.",
    arguments: [argument("patch", object("SynthPatch"))],
  })
  apply_patch(resource: Variant): void {
    const patch = SynthPatch.of(resource) as SynthPatch;
    this.graph.set(patch.graph.resource);
    this.controller.setSound(patch.getSound());
    this.controller.setLines(patch.getLines());
  }

  @method({
    help: "A new patch with this synth's sound properties and lines.",
    result: object("SynthPatch"),
  })
  to_patch(): Variant {
    const design = {
      sound: this.getSound(),
      lines: this.getLines(),
      duration: DEFAULT_PATCH_SECONDS,
    };
    return newPatch(design, this.graph);
  }

  @method({
    help:
      "Plays MIDI as a file would. Notes, pedals, portamento and the channel modes act on their own channel. " +
      "Pitch bend and tuning act on the whole synth, and so do the volume, pan and vibrato of the channel that played last.",
    arguments: [argument("event", object("InputEventMIDI"))],
  })
  handle_midi(event: Variant): void {
    this.midi ??= new MidiInput({
      noteOn: (note, velocity, channel) =>
        this.play(NOW, () => this.controller.channelNoteOn(note, velocity, channel)),
      noteOff: (note, channel) => this.controller.noteOff(note, NOW, channel),
      cut: (channel) => this.controller.cutChannel(channel),
      slide: (fromNote, seconds) => this.controller.slide(fromNote, seconds),
      setController: (controller, value) => this.controller.setController(controller, value),
      setMidiValue: (parameter, value) => this.controller.setMidiValue(parameter, value),
      stop: () => this.stop(),
    });
    const [message, channel, pitch, velocity, controller, value, pressure] = MIDI_FIELDS.map(
      (field) => event.get<number>(field),
    );
    this.midi.handle({ message, channel, pitch, velocity, controller, value, pressure });
  }

  @method({
    help: "Starts to record the notes, ramps, property changes and MIDI that the synth plays. A recording that is under way is dropped.",
  })
  start_recording(): void {
    const [patch, name] = [this.to_patch(), this.self.call<string>("get_name")];
    this.play(NOW, () => {
      this.recorder = new Recorder(this.controller, patch, name);
    });
  }

  @method({
    help: "The recording, as one track with the synth's patch. Notes that are still held end with it.",
    result: object("SynthSequence"),
  })
  stop_recording(): Variant {
    const { recorder } = this;
    if (!recorder) throw new InputError("Nothing is being recorded. Call start_recording() first.");
    this.recorder = undefined;
    const sequence = newSequence((song) => recorder.finish(song));
    for (const problem of recorder.problems)
      host.warning(
        `${this.self.call("get_class")}.stop_recording(): The recording is not whole. ${problem}`,
      );
    return sequence;
  }

  @virtual({ result: builtIn("PackedStringArray") })
  _get_configuration_warnings(): Variant {
    const warnings = [playerWarning(this), this.graph.problem()];
    return toStringArray(warnings.filter((warning) => typeof warning === "string"));
  }

  onPlayerChanged(): void {
    this.transport.reopen();
    this.updateWarnings();
  }

  updateWarnings(): void {
    if (isEditor()) this.self.callOnLeaving("update_configuration_warnings");
  }

  setGraph(resource: Variant | null): void {
    this.updateWarnings();
    this.graph.assign(resource, !this.transport.isInTree() && this.controller.seconds() === 0);
  }

  getParameter(parameter: SoundParameter): SoundValue {
    return this.controller.get(parameter);
  }

  setParameter(parameter: SoundParameter, value: SoundValue): void {
    this.controller.set(parameter, value);
  }

  getSound(): Sound {
    return this.controller.getSound();
  }

  getLines(): LineValues {
    return this.controller.getLines();
  }

  setLine(name: string, value: number): void {
    this.controller.setLine(name, value);
  }

  override pathProperties(): PropertyInfo[] {
    return listLines(this);
  }

  protected override refusePath(name: string): void {
    refuseLine(this, name);
  }

  protected override pathProperty(name: string): PathProperty | undefined {
    return lineProperty(this, name);
  }

  setSampleRate(rate: number): void {
    this.controller.setSampleRate(rateOrMixRate(rate));
    this.sampleRate = rate;
  }

  setOutputMode(mode: OutputMode): void {
    this.transport.setMode(mode);
  }

  protected onStop(): void {}

  /** Sends a command that needs the synth to be rendered. */
  protected play(time: number, send: (time: number) => void): void {
    if (this.transport.isAsleep()) this.setSampleRate(this.sampleRate);
    this.transport.play(time, send);
  }

  protected override onNotification(what: Notification): void {
    this.transport.onNotification(what);
  }

  protected override onFrame(): SteadyFrame | undefined {
    return this.transport.onFrame();
  }

  protected override onFree(): void {
    this.recorder = undefined;
    this.controller.close();
    this.controller.graph = STOCK_VOICE;
    this.graph.release();
  }

  override isUsed(name: string): boolean {
    return isSoundUsed(this, name) && isOutputUsed(this.transport, name);
  }

  protected override hintStringOf(name: string): string | undefined {
    return name === "bus" ? busNames().join() : undefined;
  }
}
