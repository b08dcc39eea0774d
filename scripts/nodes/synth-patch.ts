import {
  argument,
  BOOL,
  DICTIONARIES,
  enumOf,
  exported,
  float,
  GodotStream,
  godotClass,
  host,
  int,
  isEditor,
  isShipped,
  isVariant,
  method,
  object,
  type PathProperty,
  type PropertyInfo,
  type Source,
  type Variant,
  VariantType,
  variant,
  virtual,
} from "../binding";
import { Controller } from "../control/controller";
import {
  checkMutation,
  checkSeed,
  DEFAULT_MUTATION,
  generateEffect,
  mutateEffect,
} from "../control/effects";
import { type LineValues, lineValue, setupOf, writeSetup } from "../control/engine-port";
import { checkMemory } from "../control/memory";
import { isLevelParameter, MAX_AUDIO_SECONDS, SETUP_PARAMETERS, Setup } from "../engine/protocol";
import { checkSfxrSize, readSfxr } from "../formats/sfxr";
import type { CompiledGraph } from "../graph/compile";
import type { Graph } from "../graph/graph";
import { DEFAULT_PATCH_SECONDS, DEFAULT_SAMPLE_RATE, DURATIONS } from "../parameters/limits";
import type { SoundValue } from "../parameters/rows";
import { DEFAULT_SOUND, type Sound, type SoundParameter, write } from "../parameters/table";
import type { Design } from "../sound/design";
import { KINDS, type Kind } from "../sound/recipes";
import { STOCK_VOICE } from "../sound/stock-voice";
import { bakeNoteLoopWav, bakeWav } from "./baking";
import { checkedBytes } from "./files";
import { GraphSlot } from "./graph-slot";
import { lineProperty, listLines, refuseLine } from "./line-properties";
import { blobsOf, CompiledEngine } from "./playback/compiled-engine";
import { patchControls } from "./playback/controls";
import { previewSeconds } from "./playback/synth-stream";
import { type ResourceHolder, refuseCycle } from "./resource-cycles";
import { rateOrMixRate, SAMPLE_RATE } from "./sample-rate";
import { isSoundUsed, SOUND_PROPERTIES, type SoundOwner } from "./sound-properties";
import { SynthGraph } from "./synth-graph";

const SLOWEST_USUAL_PITCH_SCALE = 0.5;
const DEFAULT_SETUP = setupOf(STOCK_VOICE, new Map(), DEFAULT_SOUND);
const INSTANCE_COUNTS = { min: 0, max: 1024 };
const SEED = argument("seed", { ...int(), check: checkSeed }, -1);

@godotClass<SynthPatch>({
  name: "SynthPatch",
  base: "AudioStream",
  help:
    "A sound that can be saved, shared and played.\n\n" +
    "As a stream it plays one note at `frequency` in any player. " +
    "That player's `parameters/looping`, `parameters/velocity` and a `parameters/NAME` for each line steer it. " +
    "`apply_patch()` gives it to a synth.",
  example: `var player := AudioStreamPlayer.new()
add_child(player)
player.stream = SynthPatch.generate(SynthPatch.KIND_COIN, 7)
player.play()`,
  enums: [KINDS],
  properties: SOUND_PROPERTIES,
  listsPaths: true,
})
export class SynthPatch extends GodotStream implements SoundOwner, ResourceHolder {
  readonly graph = new GraphSlot(this.self, (program) => {
    checkMemory(program, 0, DEFAULT_SAMPLE_RATE);
    this.publishAnew(program);
    this.self.callOnLeaving("emit_signal", "parameter_list_changed");
  });
  /** The sequences and banks that play this patch. */
  readonly listeners = new Set<() => void>();
  private hasChanged = false;
  private snapshot: Design | undefined;
  private sound: Sound = { ...DEFAULT_SOUND };
  private lines = new Map<string, number>();
  /** The sound and the lines as the engine takes them. */
  private setup = DEFAULT_SETUP.slice();
  private heldSeconds = DEFAULT_PATCH_SECONDS;
  private delaySeconds = 0;
  private loops = false;
  private maxInstances = 0;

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

  get start_delay(): number {
    return this.delaySeconds;
  }

  @exported({
    type: float({ ...DURATIONS, sliderMax: 2, unit: "s" }),
    help: "The silence before the note when it is played as a stream, for a layer of an AudioStreamSynchronized. Synths and songs ignore it.",
  })
  set start_delay(seconds: number) {
    this.delaySeconds = seconds;
    this.publish();
    this.emitChanged();
  }

  get loop(): boolean {
    return this.loops;
  }

  @exported({
    type: BOOL,
    help: "As a stream, it goes on until it is released or stopped. A sound that sustains is held, and one that dies away starts again.",
  })
  set loop(isOn: boolean) {
    this.loops = isOn;
    this.publish(true);
    this.emitChanged();
  }

  get max_instances(): number {
    return this.maxInstances;
  }

  @exported({
    type: int(INSTANCE_COUNTS),
    help: "The most playbacks that sound at once, over all players. One more fades out the oldest. 0 is no limit.",
  })
  set max_instances(count: number) {
    this.maxInstances = count;
    this.publish(true);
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
    return bakeWav(this.controllerAt(sampleRate), this.duration, this.delaySeconds);
  }

  @method({
    help:
      "As `bake`, with loop points. A sound that sustains keeps its attack, and then loops a stretch of one to " +
      "two `duration`s, from 2 to 20 s, without a seam. One that dies away loops whole.",
    arguments: [argument("sample_rate", SAMPLE_RATE, 0)],
    result: object("AudioStreamWAV"),
  })
  bake_loop(sampleRate: number): Variant {
    return bakeNoteLoopWav(this.controllerAt(sampleRate), this.duration, this.delaySeconds);
  }

  @method({
    help:
      "A new effect at the presets' loudness, made with the stock voice. The same `seed` gives the " +
      "same effect, and a negative one a random effect.",
    arguments: [argument("kind", enumOf("SynthPatch", KINDS)), SEED],
    result: object("SynthPatch"),
  })
  static generate(kind: Kind, seed: number): Variant {
    return newPatch(generateEffect(kind, seed, CompiledEngine.build));
  }

  @method({
    help:
      "From a String with jsfxr's JSON, code or link, or the bytes of a `.sfs` or `.sfxr` file. It sounds as in " +
      "the tool that it came from, and sfxr's sliders are its lines. Null if it cannot be read.",
    arguments: [
      argument(
        "data",
        variant((data) => data),
      ),
    ],
    result: object("SynthPatch"),
  })
  static from_sfxr(data: unknown): Variant {
    const { graph, ...rest } = readSfxr(
      isVariant(data, VariantType.PackedByteArray) ? checkedBytes(data, checkSfxrSize) : data,
    );
    return newGraphPatch({ ...rest, sound: DEFAULT_SOUND }, graph);
  }

  @method({
    help:
      "Returns a variation at the same loudness, with the numbers that are in use and the lines " +
      "changed by up to `amount`, from 0 to 1. This patch stays as it is.",
    arguments: [argument("amount", { ...float(), check: checkMutation }, DEFAULT_MUTATION), SEED],
    result: object("SynthPatch"),
  })
  mutated(amount: number, seed: number): Variant {
    const patch = newPatch(
      mutateEffect(this.design(), amount, seed, CompiledEngine.build),
      this.graph,
    );
    Object.assign(SynthPatch.of(patch) as SynthPatch, {
      loop: this.loops,
      max_instances: this.maxInstances,
    });
    return patch;
  }

  @virtual({ result: DICTIONARIES })
  _get_parameter_list(): Variant {
    return patchControls(this.graph.program).parameterList();
  }

  /** Godot calls this before it reloads the patch, since a file leaves out default values. */
  @virtual()
  _reset_state(): void {
    this.graph.set(null);
    this.delaySeconds = this.maxInstances = 0;
    this.loops = false;
    this.take({ sound: DEFAULT_SOUND, lines: new Map(), duration: DEFAULT_PATCH_SECONDS });
    this.emitChanged();
  }

  override hostCreate(source?: Source): this {
    super.hostCreate(source).publish();
    return this;
  }

  /** Returns the patch's design, which is the same object until the patch changes. */
  design(): Design {
    const { sound, duration, lines, graph } = this;
    if (this.snapshot?.graph !== graph.program)
      this.snapshot = {
        sound: { ...sound },
        duration,
        lines: new Map(lines),
        graph: graph.program,
      };
    return this.snapshot;
  }

  setGraph(resource: Variant | null): void {
    refuseCycle(this.self, resource);
    this.graph.assign(resource, this.graph.resource === null);
    this.emitChanged();
  }

  heldResources(): (Variant | null)[] {
    return [this.graph.resource];
  }

  getParameter({ name }: SoundParameter): SoundValue {
    return this.sound[name];
  }

  setParameter(parameter: SoundParameter, value: SoundValue): void {
    const { name, index, isStockOnly } = parameter;
    const isUnread =
      (isStockOnly || isLevelParameter(index)) && !this.graph.program.parameters.has(index);
    const keepsLength = isUnread || value === this.sound[name];
    write(this.sound, parameter, value);
    writeSetup(this.setup, parameter, value);
    this.publish(keepsLength);
    this.emitChanged();
  }

  getSound(): Sound {
    return this.sound;
  }

  getLines(): LineValues {
    return this.lines;
  }

  setLine(name: string, value: number): void {
    const keepsLength = value === this.lines.get(name);
    const line = this.graph.program.lines.get(name);
    this.lines.set(name, value);
    if (line) this.setup[SETUP_PARAMETERS + line.index] = lineValue(line, this.lines);
    this.publish(keepsLength);
    this.emitChanged();
  }

  /** Replaces the whole sound, and emits no signal. */
  take({ sound, lines, duration }: Omit<Design, "graph">, graph?: GraphSlot): void {
    if (graph) this.graph.copy(graph);
    this.sound = { ...sound };
    this.lines = new Map(lines);
    this.heldSeconds = duration;
    this.publishAnew();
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

  protected override onFree(): void {
    this.graph.release();
    this.snapshot = undefined;
  }

  override isReadOnly(): boolean {
    // Godot reads defaults from an unreferenced patch, which a call to `self` would free.
    return this.hasChanged && isEditor() && isShipped(this.self);
  }

  override isUsed(name: string): boolean {
    return isSoundUsed(this, name);
  }

  private controllerAt(sampleRate: number): Controller<CompiledEngine> {
    const controller = new Controller(CompiledEngine.build);
    controller.setSampleRate(rateOrMixRate(sampleRate));
    controller.setGraph(this.graph.program);
    controller.setSound(this.sound);
    controller.setLines(this.lines);
    return controller;
  }

  private emitChanged(): void {
    this.hasChanged = true;
    this.self.callOnLeaving("emit_changed");
  }

  private publishAnew(graph: CompiledGraph = this.graph.program): void {
    this.setup = setupOf(graph, this.lines, this.sound);
    this.publish(false, graph);
  }

  /** Gives the patch's present sound to the host, for the playbacks that are made from now on. */
  private publish(keepsLength = false, graph: CompiledGraph = this.graph.program): void {
    const { setup } = this;
    setup[Setup.SlowestSpeed] = SLOWEST_USUAL_PITCH_SCALE;
    setup[Setup.HeldSeconds] = this.heldSeconds;
    setup[Setup.DelaySeconds] = this.delaySeconds;
    setup[Setup.Loops] = Number(this.loops);
    // The one event is the start of the note, after its delay or in a loop.
    setup[Setup.Events] = 1;
    this.snapshot = undefined;
    this.source.publish(
      blobsOf([setup, graph]),
      patchControls(graph).table,
      previewSeconds(),
      this.loops,
      keepsLength,
      this.maxInstances,
    );
    for (const listener of [...this.listeners]) listener();
  }
}

export function newPatch(design: Omit<Design, "graph">, graph?: GraphSlot): Variant {
  const resource = host.create("SynthPatch");
  SynthPatch.of(resource)?.take(design, graph);
  return resource;
}

/** Makes a patch with its own copy of `graph`, or with the stock voice if that is null. */
export function newGraphPatch(design: Omit<Design, "graph">, graph: Graph | null): Variant {
  const patch = newPatch(design);
  if (!graph) return patch;
  const resource = host.create("SynthGraph");
  SynthGraph.of(resource)?.take(graph);
  SynthPatch.of(patch)?.graph.set(resource);
  return patch;
}
