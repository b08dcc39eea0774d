import {
  argument,
  BOOL,
  callStatic,
  exported,
  float,
  GodotObject,
  godotClass,
  host,
  method,
  object,
  toDictionary,
  toFloats,
  type Variant,
  virtual,
} from "../binding";
import { Command } from "../engine/protocol";
import { bakeNote } from "../patch/bake";
import { Controller } from "../patch/controller";
import { DEFAULT_PATCH_SECONDS, DURATIONS, MAX_AUDIO_SECONDS } from "../patch/limits";
import { DEFAULT_SOUND, type Sound, type SoundParameter } from "../patch/parameters";
import { wavFile } from "../patch/wav";
import { GraphSlot } from "./graph-slot";
import { CompiledEngine } from "./playback/compiled-engine";
import { rateOrMixRate, SAMPLE_RATE } from "./sample-rate";
import { isSoundUsed, SOUND_PROPERTIES, type SoundOwner } from "./sound-properties";

const UNCOMPRESSED = 0n;

@godotClass<SynthPatch>({
  name: "SynthPatch",
  base: "AudioStream",
  help:
    "A sound that can be saved, shared and played.\n\n" +
    "As a stream it plays one note at `frequency` in any player, and then ends. " +
    "`apply_patch()` gives it to a synth.",
  properties: SOUND_PROPERTIES,
})
export class SynthPatch extends GodotObject implements SoundOwner {
  readonly graph = new GraphSlot();
  private sound: Sound = { ...DEFAULT_SOUND };
  private heldSeconds = DEFAULT_PATCH_SECONDS;

  get duration(): number {
    return this.heldSeconds;
  }

  @exported({
    type: float({ ...DURATIONS, sliderMax: 10, unit: "s", isLogarithmic: true }),
    help: "How long the note is held before its release.",
  })
  set duration(seconds: number) {
    this.heldSeconds = seconds;
    this.emitChanged();
  }

  @method({
    help:
      "Renders the note as 16-bit stereo, at `sample_rate` or, for 0, the mix rate. It may last " +
      `up to ${MAX_AUDIO_SECONDS} s.`,
    arguments: [argument("sample_rate", SAMPLE_RATE, 0)],
    result: object("AudioStreamWAV"),
  })
  bake(sampleRate: number): Variant {
    const controller = this.prepare(sampleRate);
    const { native } = controller.open().port;
    const pairs = bakeNote(controller, this.duration, (frames) =>
      toFloats(native.render(frames, 0)),
    );
    // Godot's importer turns the floats into 16 bits, far faster than JavaScript could.
    const file = host.packBytes(wavFile(pairs, controller.sampleRate).buffer);
    return callStatic(
      "AudioStreamWAV",
      "load_from_buffer",
      file,
      toDictionary({ "compress/mode": UNCOMPRESSED }),
    );
  }

  @virtual({ result: object("AudioStreamPlayback") })
  _instantiate_playback(): Variant {
    const channel = this.prepare(0).open();
    channel.send(Command.Cue, this.duration);
    return channel.port.attach();
  }

  /** A graph's length is not known ahead, which Godot spells 0. */
  @virtual({ result: float(), isCached: true })
  _get_length(): number {
    return this.graph.resource ? 0 : this.duration + this.sound.release;
  }

  @virtual({ result: BOOL })
  _is_monophonic(): boolean {
    return false;
  }

  setGraph(resource: Variant | null): void {
    this.graph.assign(resource, this.graph.resource === null);
    this.emitChanged();
  }

  getParameter({ name }: SoundParameter): number {
    return this.sound[name];
  }

  setParameter({ name }: SoundParameter, value: number): void {
    this.sound[name] = value;
    this.emitChanged();
  }

  getSound(): Sound {
    return this.sound;
  }

  copy(source: SoundOwner): void {
    this.sound = source.getSound();
    this.graph.copy(source.graph);
    // Through Godot, so that the host's copy of the length follows.
    this.self.call("set_duration", this.duration);
  }

  protected override onFree(): void {
    this.graph.set(null);
  }

  override isUsed(name: string): boolean {
    return isSoundUsed(this, name);
  }

  private emitChanged(): void {
    this.self.callOnLeaving("emit_changed");
  }

  private prepare(sampleRate: number): Controller<CompiledEngine> {
    const controller = new Controller(() => new CompiledEngine());
    controller.setSampleRate(rateOrMixRate(sampleRate));
    controller.setGraph(this.graph.program);
    controller.setSound(this.sound);
    return controller;
  }
}
