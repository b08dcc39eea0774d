import {
  fromArray,
  GodotObject,
  isAlive,
  isInstanceOf,
  isShipped,
  isVariant,
  type Variant,
} from "../../binding";
import type { SynthGraph } from "../../nodes/synth-graph";
import { EditedSound } from "../sound/edited-sound";
import { titleOfFile } from "../sound/library";
import { isPlayer, patchOfPlayer } from "../sound/players";
import type { Preview } from "../sound/preview";
import { commit, type Step, type Values, valuesOf } from "../sound/undo";
import { editor, inspected, toast } from "../widgets/controls";
import type { Changes, DragTarget } from "../widgets/handles";
import { type KnownOrigin, type Origin, Origins } from "./origins";
import { SketchHistory } from "./sketch-history";

type Holder = readonly [object: Variant, property: string];

function isSame(a: unknown, b: Variant | null | undefined): boolean {
  return isVariant(a) && a.objectId() !== 0n && a.objectId() === b?.objectId();
}

/** The object in the inspector, and its property that holds `resource`. */
function holderOf(resource: Variant): Holder | undefined {
  const object = inspected();
  if (!object || (isInstanceOf(object, "Resource") && isShipped(object))) return undefined;
  const names = fromArray(object.call("get_property_list")).map((info) =>
    (info as Variant).get<string>("name"),
  );
  const name = names.find((each) => isSame(object.get(each), resource));
  return name === undefined ? undefined : [object, name];
}

/** A sound of the user's that was selected in the editor. */
interface Opened {
  readonly edited: EditedSound;
  /** What the inspector showed for it: the sound itself, or the player that holds it. */
  readonly source: Variant;
  /**
   * If the sound is one of the addon's presets, this is the property that gets a copy of it when it
   * is edited.
   */
  readonly holder?: Holder;
  /** A graph that was opened by itself. The edited sound then only serves to play it. */
  readonly loneGraph?: Variant;
}

function openedFrom(source: Variant): Opened | undefined {
  if (isInstanceOf(source, "SynthGraph")) {
    (GodotObject.of(source) as SynthGraph).fillIfNew();
    return { edited: EditedSound.ofNewPatch(), source, loneGraph: source };
  }
  const edited = EditedSound.of(patchOfPlayer(source) ?? source);
  if (!edited?.isShipped()) return edited && { edited, source };
  return { edited, source, holder: isPlayer(source) ? [source, "stream"] : holderOf(source) };
}

export function inspect(object: Variant): void {
  if (!isSame(inspected(), object))
    editor().call(isInstanceOf(object, "Node") ? "edit_node" : "edit_resource", object);
}

/**
 * The sound that the panel works on: the one that is open, or else the sketch, an unsaved sound to
 * try things on. Generators and presets only ever replace the sketch. Every change goes through
 * here, and can be undone.
 */
export class SoundDocument implements DragTarget {
  /** The sketch belongs to no scene or file of the user's. */
  private readonly sketch = EditedSound.ofNewPatch();
  private readonly origins = new Origins();
  readonly history = new SketchHistory(this.sketch, this.origins);
  private opened: Opened | undefined;
  private showsSketch = false;
  private dragged: { edited: EditedSound; oldValues: Values } | undefined;

  constructor(readonly preview: Preview) {}

  get edited(): EditedSound {
    return this.shown()?.edited ?? this.sketch;
  }

  /**
   * Opens a synth, a patch, a graph or a player with a patch. Anything else brings the sketch back.
   */
  open(object: unknown): void {
    if (isSame(object, this.graph())) return;
    this.drop();
    this.showsSketch = isSame(object, this.sketch.object);
    if (this.showsSketch || isSame(object, this.opened?.edited.object)) return;
    this.opened = isAlive(object) ? openedFrom(object) : undefined;
  }

  /** Opens an object here and in the inspector. */
  goOnWith(object: Variant): void {
    this.open(object);
    inspect(object);
  }

  /** This is called each frame. */
  update(): void {
    this.history.autosave();
    if (!this.opened) return;
    const { edited, source, loneGraph } = this.opened;
    if (!isAlive(source) || (isInstanceOf(source, "Node") && !source.call("is_inside_tree"))) {
      this.dragged = this.opened = undefined;
    } else if (
      loneGraph &&
      !edited.graph() &&
      (GodotObject.of(loneGraph) as SynthGraph).hasOutput()
    ) {
      edited.object.call("set_graph", loneGraph);
    }
  }

  graph(): Variant | null {
    return this.shown()?.loneGraph ?? this.edited.graph();
  }

  isSketch(): boolean {
    return this.shown() === undefined;
  }

  /** The synth, patch or graph that is open, even while the sketch is shown, and what to call it. */
  openedObject(): [object: Variant, name: string] | undefined {
    if (!this.opened) return undefined;
    const { edited, source, loneGraph } = this.opened;
    const name = isInstanceOf(source, "Node") ? source.get<string>("name") : undefined;
    return [loneGraph ?? edited.object, name ?? `Built-in ${loneGraph ? "graph" : "patch"}`];
  }

  origin(): KnownOrigin | undefined {
    return this.origins.of(this.edited);
  }

  setOrigin(origin: KnownOrigin): void {
    this.origins.set(this.edited, origin);
  }

  /** Switches between the sketch and the sound that is open. */
  showSketch(isShown: boolean): void {
    this.goOnWith(isShown || !this.opened ? this.sketch.object : this.opened.source);
  }

  /** Puts a sound into the sketch. */
  audition(sound: EditedSound, origin: Origin): void {
    const known = { ...origin, isEdited: false };
    this.history.add(sound, known);
    this.replaceSketch(sound, known);
  }

  stepHistory(by: number): void {
    const { sound, origin } = this.history.step(by) ?? {};
    if (sound && origin) this.replaceSketch(sound, origin);
    else if (origin) toast(`${origin.title} needs a file that is gone.`, true);
  }

  /** Whether the sketch is shown, and can take the place of the sound that is open. */
  canKeep(): boolean {
    const { opened } = this;
    if (!opened || !this.showsSketch || opened.loneGraph) return false;
    return !opened.edited.isShipped() || isAlive(opened.holder?.[0]);
  }

  /** Puts the sketch in place of the sound that is open, as one step to undo. */
  keep(): void {
    if (!this.canKeep()) return;
    const { edited, holder } = this.opened as Opened;
    const origin = this.origin() ?? { title: "Sketch", isEdited: false };
    if (holder) {
      this.giveCopy(holder, this.sketch, origin);
    } else {
      this.replace(edited, this.sketch, origin);
      this.showSketch(false);
    }
  }

  change(title: string, values: Values, merges = false): void {
    const edited = this.editable();
    this.commit({ title, object: edited.object, values, merges }, edited);
  }

  changeGraph(title: string, data: Variant): void {
    let graph = this.graph() as Variant;
    if (isShipped(graph)) {
      if (this.shown()?.loneGraph) this.copyPreset(graph);
      else if (this.edited.isShipped()) this.editable();
      if (isShipped(this.graph() as Variant))
        this.change("Copy Graph", { graph: graph.call("duplicate") });
      graph = this.graph() as Variant;
    }
    const step = { title, object: graph, values: { data } };
    if (!graph.call("is_built_in") || this.shown()?.loneGraph) commit(step);
    else this.commit({ ...step, context: this.edited.object }, this.edited);
  }

  drag(changes: Changes): void {
    const edited = this.editable();
    this.dragged ??= { edited, oldValues: valuesOf(edited.object, Object.keys(changes)) };
    for (const [name, value] of Object.entries(changes)) edited.object.call("set", name, value);
  }

  drop(): void {
    if (!this.dragged) return;
    const { edited, oldValues } = this.dragged;
    this.dragged = undefined;
    const values = valuesOf(edited.object, Object.keys(oldValues));
    this.commit({ title: "Shape Sound", object: edited.object, values, oldValues }, edited);
  }

  /** Returns the sound to edit. One of the addon's presets is first replaced with a copy. */
  editable(): EditedSound {
    if (this.edited.isShipped()) this.copyPreset(this.edited.object);
    return this.edited;
  }

  private shown(): Opened | undefined {
    return this.showsSketch ? undefined : this.opened;
  }

  private replaceSketch(sound: EditedSound, origin: KnownOrigin): void {
    this.showSketch(true);
    this.replace(this.sketch, sound, origin);
  }

  private replace(edited: EditedSound, sound: EditedSound, origin: KnownOrigin): void {
    this.origins.keepPresent(edited);
    const values = sound.copy().valuesFor(edited);
    const oldValues = {
      ...edited.valuesFor(edited),
      ...valuesOf(edited.object, [edited.durationName]),
    };
    const title = `Apply ${origin.title}`;
    this.commit({ title, object: edited.object, values, oldValues }, edited);
    this.origins.set(edited, origin);
  }

  private giveCopy([object, property]: Holder, sound: EditedSound, origin: KnownOrigin): void {
    const copy = sound.copy();
    commit({ title: `Copy ${origin.title}`, object, values: { [property]: copy.object } });
    this.origins.set(copy, origin);
    this.goOnWith(isPlayer(object) ? object : copy.object);
  }

  /** A player or a script that holds the preset gets the copy. Otherwise the copy is the sketch. */
  private copyPreset(preset: Variant): void {
    const title = titleOfFile(preset.get<string>("resource_path").split("::")[0]);
    const { edited, holder } = this.opened as Opened;
    if (holder) this.giveCopy(holder, edited, { title, isEdited: false });
    else this.audition(edited, { title });
    toast(
      `${title} came with the addon, and stays as it is. ${holder ? "Its holder now has a copy." : "This is a copy: keep it with Save As."}`,
    );
  }

  /** An edit of a sound that no scene or file has must not mark any as unsaved. */
  private commit(step: Step, edited: EditedSound): void {
    const isLoose = edited.is(this.sketch) || this.shown()?.loneGraph !== undefined;
    commit(isLoose ? { ...step, context: editor(), isLoose } : step);
  }
}
