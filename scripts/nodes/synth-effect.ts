import {
  exported,
  float,
  GodotStream,
  godotClass,
  host,
  isEditor,
  isShipped,
  type PathProperty,
  type PropertyInfo,
  resourceOrNull,
  type Source,
  singleton,
  type Variant,
  virtual,
} from "../binding";
import { effectParts } from "../control/effect-parts";
import { checkMemory } from "../control/memory";
import type { CompiledGraph } from "../graph/compile";
import { LEVELS } from "../graph/signal-type";
import { DEFAULT_SAMPLE_RATE } from "../parameters/limits";
import { GraphSlot } from "./graph-slot";
import { type LineOwner, lineProperty, listLines, refuseLine } from "./line-properties";
import { blobsOf } from "./playback/compiled-engine";
import { songControls } from "./playback/controls";

@godotClass<SynthEffect>({
  name: "SynthEffect",
  base: "AudioEffect",
  help:
    "A graph as an effect on any bus.\n\n" +
    "The graph reads the bus with `input()`, and each of its lines is a property, `lines/NAME`. It adds no latency.",
  example: `var radio: SynthEffect = load("res://addons/timbrel/effects/radio.tres")
AudioServer.add_bus()
AudioServer.add_bus_effect(1, radio)
var player := AudioStreamPlayer.new()
add_child(player)
player.bus = AudioServer.get_bus_name(1)
player.stream = load("res://addons/timbrel/songs/lantern_walk.mid")
player.play()`,
  listsPaths: true,
  properties: [
    {
      name: "graph",
      type: resourceOrNull("SynthGraph"),
      help: "Runs once on the bus, with no note. With none, the sound passes unchanged.",
      get: (owner) => owner.graph.resource,
      set: (owner, graph) => owner.setGraph(graph as Variant | null),
    },
  ],
})
export class SynthEffect extends GodotStream implements LineOwner {
  readonly graph = new GraphSlot(this.self, (program) => {
    checkMemory(program, 0, DEFAULT_SAMPLE_RATE);
    this.publish(program);
    // The Audio panel saves its layout when an effect counts as edited, and does not look inside it.
    if (!this.isAssigning && isEditor() && host.isMainThread())
      singleton("EditorInterface").callOnLeaving("set_object_edited", this.self, true);
  });
  private isAssigning = false;
  private lines = new Map<string, number>();
  private wetShare = 1;

  get mix(): number {
    return this.wetShare;
  }

  @exported({ type: float(LEVELS), help: "From the dry sound at 0 to the graph's at 1." })
  set mix(share: number) {
    this.wetShare = share;
    this.publish();
    this.self.callOnLeaving("emit_changed");
  }

  /** Godot calls this before it reloads the effect, since a file leaves out default values. */
  @virtual()
  _reset_state(): void {
    this.lines = new Map();
    this.wetShare = 1;
    this.setGraph(null);
  }

  /** Noting an edit makes the source one whose instances follow what it publishes. */
  override hostCreate(source?: Source): this {
    super.hostCreate(source);
    this.source.noteEdit();
    this.publish();
    return this;
  }

  setGraph(resource: Variant | null): void {
    this.isAssigning = true;
    try {
      this.graph.assign(resource, this.graph.resource === null);
    } finally {
      this.isAssigning = false;
    }
    this.self.callOnLeaving("emit_changed");
  }

  heldResources(): (Variant | null)[] {
    return [this.graph.resource];
  }

  getLines(): ReadonlyMap<string, number> {
    return this.lines;
  }

  setLine(name: string, value: number): void {
    this.lines.set(name, value);
    this.publish();
    this.self.callOnLeaving("emit_changed");
  }

  override isReadOnly(): boolean {
    // Godot reads defaults from an unreferenced effect, which a call to `self` would free.
    return this.graph.resource !== null && isEditor() && isShipped(this.self);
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
  }

  private publish(graph: CompiledGraph = this.graph.program): void {
    this.source.publish(
      blobsOf(effectParts(graph, this.lines, this.wetShare)),
      songControls().table,
      Infinity,
    );
  }
}
