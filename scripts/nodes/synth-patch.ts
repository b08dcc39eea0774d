import {
  argument,
  exported,
  float,
  GodotStream,
  godotClass,
  isEditor,
  method,
  object,
  type Source,
  type Variant,
} from "../binding";
import { Controller, checkMemory, setupOf } from "../control/controller";
import { MAX_AUDIO_SECONDS, Setup } from "../engine/protocol";
import type { CompiledGraph } from "../graph/compile";
import { DEFAULT_PATCH_SECONDS, DEFAULT_SAMPLE_RATE, DURATIONS } from "../parameters/limits";
import { DEFAULT_SOUND, type Sound, type SoundParameter } from "../parameters/table";
import { bakeWav } from "./baking";
import { GraphSlot } from "./graph-slot";
import { CompiledEngine, partsOf } from "./playback/compiled-engine";
import { rateOrMixRate, SAMPLE_RATE } from "./sample-rate";
import { isSoundUsed, SOUND_PROPERTIES, type SoundOwner } from "./sound-properties";

/** The editor draws a stream by mixing its whole length into memory, so it is told of no more. */
const EDITOR_PREVIEW_SECONDS = 60;
const SLOWEST_USUAL_PITCH_SCALE = 0.5;
const DEFAULT_SETUP = setupOf(DEFAULT_SOUND);

@godotClass<SynthPatch>({
  name: "SynthPatch",
  base: "AudioStream",
  help:
    "A sound that can be saved, shared and played.\n\n" +
    "As a stream it plays one note at `frequency` in any player, and then ends. " +
    "`apply_patch()` gives it to a synth.",
  properties: SOUND_PROPERTIES,
})
export class SynthPatch extends GodotStream implements SoundOwner {
  readonly graph = new GraphSlot((program) => {
    checkMemory(program, 0, DEFAULT_SAMPLE_RATE);
    this.publish(program);
  });
  private sound: Sound = { ...DEFAULT_SOUND };
  /** The sound as the engine takes it. */
  private setup = DEFAULT_SETUP.slice();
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
    this.publish();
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
    const controller = new Controller(CompiledEngine.build);
    controller.setSampleRate(rateOrMixRate(sampleRate));
    controller.setGraph(this.graph.program);
    controller.setSound(this.sound);
    return bakeWav(controller, this.duration);
  }

  override hostCreate(source?: Source): this {
    super.hostCreate(source).publish();
    return this;
  }

  setGraph(resource: Variant | null): void {
    this.graph.assign(resource, this.graph.resource === null);
    this.emitChanged();
  }

  getParameter({ name }: SoundParameter): number {
    return this.sound[name];
  }

  setParameter({ name, index }: SoundParameter, value: number): void {
    this.sound[name] = value;
    this.setup[Setup.Parameters + index] = value;
    this.publish();
    this.emitChanged();
  }

  getSound(): Sound {
    return this.sound;
  }

  copy(source: SoundOwner): void {
    this.sound = source.getSound();
    this.graph.copy(source.graph);
    this.setup = setupOf(this.sound);
    this.publish();
  }

  protected override onFree(): void {
    this.graph.release();
  }

  override isUsed(name: string): boolean {
    return isSoundUsed(this, name);
  }

  private emitChanged(): void {
    this.self.callOnLeaving("emit_changed");
  }

  /** Playbacks that are made from now on get the sound as it is now. */
  private publish(graph: CompiledGraph = this.graph.program): void {
    const previewSeconds = isEditor() ? EDITOR_PREVIEW_SECONDS : Infinity;
    const { setup } = this;
    setup[Setup.Voices] = 1;
    setup[Setup.SlowestSpeed] = SLOWEST_USUAL_PITCH_SCALE;
    setup[Setup.HeldSeconds] = this.heldSeconds;
    this.source.publish(partsOf({ setup, graph }), previewSeconds);
  }
}
