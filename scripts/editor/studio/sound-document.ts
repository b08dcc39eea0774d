import { GodotObject, instantiate, isAlive, isInstanceOf, type Variant } from "../../binding";
import type { SynthGraph } from "../../nodes/synth-graph";
import { Document, type Opened } from "../document/document";
import type { Kind } from "../document/kind";
import { hasFile, isSame, whyReadOnly } from "../document/ownership";
import { EditedSound, PLAYING_NAMES } from "../sound/edited-sound";
import { loadPatch } from "../sound/library";
import type { Preview } from "../sound/preview";
import { type PropertyChange, type Values, valuesOf } from "../sound/undo";
import type { Changes, DragTarget } from "../widgets/handles";

/** Returns the sound of a synth or a patch. A graph is played by a patch that is made for it. */
function soundOf(subject: Variant): EditedSound {
  const own = EditedSound.of(subject);
  if (own) return own;
  const standIn = EditedSound.ofNewPatch();
  if ((GodotObject.of(subject) as SynthGraph).hasOutput())
    standIn.object.call("set_graph", subject);
  return standIn;
}

const SOUNDS: Kind = {
  title: "Sound",
  stored: { sketch: "sketch", prefix: "" },
  accepts: (resource) => isInstanceOf(resource, "SynthPatch"),
  makeNew: () => instantiate("SynthPatch"),
  copy(subject) {
    const copy = soundOf(subject).copy().object;
    for (const name of soundOf(subject).isPatch ? ["start_delay", ...PLAYING_NAMES] : [])
      copy.call("set", name, subject.get(name));
    return copy;
  },
  keyOf: (subject) => soundOf(subject).stateKey(),
};

/** The synth, patch or graph that the Sound and Graph pages work on. */
export class SoundDocument extends Document implements DragTarget {
  private known: { subject: Variant; edited: EditedSound } | undefined;
  private dragged: { object: Variant; oldValues: Values } | undefined;
  private readonly finishDrag = (): void => this.drop();

  constructor(readonly preview: Preview) {
    super(SOUNDS, (subject) => EditedSound.of(subject)?.soundKey() ?? "");
    this.unfinished.add(this.finishDrag);
  }

  get edited(): EditedSound {
    const { subject } = this;
    if (!this.known || !isSame(subject, this.known.subject))
      this.known = { subject, edited: soundOf(subject) };
    return this.known.edited;
  }

  override subjectOf(object: unknown): Variant | undefined {
    if (isInstanceOf(object, "SynthEffect"))
      return object.get<Variant | null>("graph") ?? undefined;
    const isOwn = isInstanceOf(object, "Synth") || isInstanceOf(object, "SynthGraph");
    return isOwn ? object : super.subjectOf(object);
  }

  /** The graph of the sound that is shown is a part of it, and does not replace it. */
  override open(source: unknown): void {
    if (!isSame(source, this.graph())) super.open(source);
  }

  override update(): void {
    super.update();
    const graph = this.loneGraph();
    if (graph && !this.edited.graph() && (GodotObject.of(graph) as SynthGraph).hasOutput())
      this.edited.object.call("set_graph", graph);
  }

  graph(): Variant | null {
    return this.loneGraph() ?? (isAlive(this.subject) ? this.edited.graph() : null);
  }

  /** Whether the sketch is shown, and can take the place of the sound that is open. */
  canKeep(): boolean {
    const { opened } = this;
    if (!opened || !this.showsSketch || isInstanceOf(opened.subject, "SynthGraph")) return false;
    return !whyReadOnly(opened.subject) || isAlive(opened.holder?.[0]);
  }

  /** Puts the sketch in place of the sound that is open, as one step to undo. */
  keep(): void {
    if (!this.canKeep()) return;
    const { subject, holder } = this.opened as Opened;
    const { sketch } = this.history;
    const origin = this.origin() ?? { title: "Sketch", isEdited: false };
    if (holder && whyReadOnly(subject)) {
      this.giveCopy(holder, sketch, origin);
      return;
    }
    this.showSketch(false);
    this.origins.keepPresent(subject);
    const change = this.sketchChange(sketch);
    if (this.edited.isPatch && sketch.get("loop")) {
      Object.assign(change.values, { loop: true });
      Object.assign(change.oldValues ?? {}, valuesOf(subject, ["loop"]));
    }
    this.change({ title: `Apply ${origin.title}`, ...change });
    this.origins.set(subject, origin);
  }

  /** The patch that plays a graph that was opened by itself is in no file, as the sketch is not. */
  override set(title: string, values: Values, merges = false): void {
    const object = this.editableSound();
    this.change({ title, object, values, merges }, this.loneGraph() && this.history.sketch);
  }

  changeGraph(title: string, data: Variant): void {
    const isInFile = (): boolean => hasFile(this.graph() as Variant);
    if (this.loneGraph() || !isInFile() || whyReadOnly(this.graph() as Variant)) this.editable();
    const shared = this.graph() as Variant;
    if (whyReadOnly(shared)) this.set("Copy Graph", { graph: shared.call("duplicate") });
    const object = this.graph() as Variant;
    this.change({ title, object, values: { data } }, isInFile() ? object : this.subject);
  }

  drag(changes: Changes): void {
    const object = this.editableSound();
    this.dragged ??= { object, oldValues: valuesOf(object, Object.keys(changes)) };
    for (const [name, value] of Object.entries(changes)) object.call("set", name, value);
  }

  drop(): void {
    const { object, oldValues } = this.dragged ?? {};
    this.dragged = undefined;
    if (!oldValues || !isAlive(object)) return;
    const values = valuesOf(object, Object.keys(oldValues));
    this.change({ title: "Shape Sound", object, values, oldValues });
  }

  protected override openedFrom(subject: Variant, source: Variant): Opened {
    if (isInstanceOf(subject, "SynthGraph")) (GodotObject.of(subject) as SynthGraph).fillIfNew();
    return super.openedFrom(subject, source);
  }

  protected override nounOf(subject: Variant): string {
    return isInstanceOf(subject, "SynthGraph") ? "graph" : "patch";
  }

  /** A sketch that is an unedited preset stands for that preset's file. */
  protected override sharedFile(): Variant | undefined {
    const origin = this.origin();
    const isPreset = this.isSketch() && origin?.path && !origin.isEdited;
    const file = isPreset ? loadPatch(origin.path as string) : this.edited;
    const isAlike = file && hasFile(file.object) && file.stateKey() === this.edited.stateKey();
    return isAlike ? file.object : undefined;
  }

  /** A sound changes in place, so that the inspector stays on it with the same sections open. */
  protected override sketchChange(resource: Variant): PropertyChange {
    const { edited } = this;
    const { object } = edited;
    const oldValues = { ...edited.valuesFor(edited), ...valuesOf(object, [edited.durationName]) };
    return { object, values: soundOf(resource).copy().valuesFor(edited), oldValues };
  }

  private editableSound(): Variant {
    if (!this.loneGraph()) this.editable();
    return this.edited.object;
  }

  private loneGraph(): Variant | undefined {
    return isInstanceOf(this.subject, "SynthGraph") ? this.subject : undefined;
  }
}
