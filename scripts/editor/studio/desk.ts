import {
  fromArray,
  GodotObject,
  isInstanceOf,
  isShipped,
  isVariant,
  type Variant,
} from "../../binding";
import type { SynthGraph } from "../../nodes/synth-graph";
import { titleOfFile } from "../sound/library";
import type { Preview } from "../sound/preview";
import { Subject } from "../sound/subject";
import { commit, type Step, type Values, valuesOf } from "../sound/undo";
import { editor, inspected, toast } from "../widgets/controls";
import type { Changes, DragTarget } from "../widgets/handles";
import { type KnownOrigin, type Origin, Origins } from "./origins";

function isSame(a: unknown, b: Variant | null | undefined): boolean {
  return isVariant(a) && a.objectId() !== 0n && a.objectId() === b?.objectId();
}

/** The object in the inspector, and its property that holds `resource`. */
function holderOf(resource: Variant): [object: Variant, property: string] | undefined {
  const object = inspected();
  if (!object || (isInstanceOf(object, "Resource") && isShipped(object))) return undefined;
  const names = fromArray(object.call("get_property_list")).map((info) =>
    (info as Variant).get<string>("name"),
  );
  const name = names.find((each) => isSame(object.get(each), resource));
  return name === undefined ? undefined : [object, name];
}

/** The sound that the panel works on. Every change to it goes through here, and can be undone. */
export class Desk implements DragTarget {
  /** Worked on while nothing is selected. No scene or file has it. */
  private scratch = Subject.ofNewPatch();
  subject = this.scratch;
  /** A graph that was opened by itself. The subject is then only there to play it. */
  private loneGraph: Variant | undefined;
  private readonly origins = new Origins();
  private dragged: { subject: Subject; oldValues: Values } | undefined;

  constructor(readonly preview: Preview) {}

  /** Anything but a synth, a patch or a graph brings the scratch sound back. */
  open(object: unknown): void {
    if (isSame(object, this.graph()) || isSame(object, this.subject.object)) return;
    this.drop();
    this.loneGraph = isInstanceOf(object, "SynthGraph") ? object : undefined;
    this.subject = this.loneGraph ? Subject.ofNewPatch() : (Subject.of(object) ?? this.scratch);
    (GodotObject.of(this.loneGraph) as SynthGraph | undefined)?.fillIfNew();
  }

  /** Called each frame. */
  update(): void {
    const { subject, loneGraph } = this;
    if (!subject.isAlive() || !(subject.isPatch || subject.object.call("is_inside_tree"))) {
      this.dragged = undefined;
      this.subject = this.scratch;
    } else if (
      loneGraph &&
      !subject.graph() &&
      (GodotObject.of(loneGraph) as SynthGraph).hasOutput()
    ) {
      subject.object.call("set_graph", loneGraph);
    }
  }

  graph(): Variant | null {
    return this.loneGraph ?? this.subject.graph();
  }

  isScratch(): boolean {
    return this.subject.is(this.scratch);
  }

  /** What is being edited. */
  name(): string {
    if (this.isScratch()) return "Sketch";
    const object = this.loneGraph ?? this.subject.object;
    if (!this.subject.isPatch) return object.get("name");
    const file = object.get<string>("resource_path").replace(/.*\//, "");
    return object.call("is_built_in") ? `Built-in ${this.loneGraph ? "graph" : "patch"}` : file;
  }

  origin(): KnownOrigin | undefined {
    return this.origins.of(this.subject);
  }

  setOrigin(origin: Origin): void {
    this.origins.set(this.subject, origin);
  }

  /** Gives the subject all of another sound. */
  take(sound: Subject, origin: Origin): void {
    if (this.loneGraph) this.open(null);
    const subject = this.editable();
    this.origins.keepPresent(subject);
    const values = sound.copy().valuesFor(subject);
    const oldValues = {
      ...subject.valuesFor(subject),
      ...valuesOf(subject.object, [subject.durationName]),
    };
    this.commit({ title: `Apply ${origin.title}`, object: subject.object, values, oldValues });
    this.setOrigin(origin);
  }

  change(title: string, values: Values, merges = false): void {
    this.commit({ title, object: this.editable().object, values, merges });
  }

  changeGraph(title: string, data: Variant): void {
    let graph = this.graph() as Variant;
    if (isShipped(graph)) {
      if (this.loneGraph) this.copyInPlaceOf(graph, this.subject.copy());
      else if (this.subject.isShipped()) this.editable();
      else this.change("Copy Graph", { graph: graph.call("duplicate") });
      graph = this.graph() as Variant;
    }
    const hasOwnFile = !graph.call("is_built_in") || this.loneGraph !== undefined;
    if (hasOwnFile) commit({ title, object: graph, values: { data } });
    else this.commit({ title, object: graph, values: { data }, context: this.subject.object });
  }

  drag(changes: Changes): void {
    const subject = this.editable();
    this.dragged ??= { subject, oldValues: valuesOf(subject.object, Object.keys(changes)) };
    for (const [name, value] of Object.entries(changes)) subject.object.call("set", name, value);
  }

  drop(): void {
    if (!this.dragged) return;
    const { subject, oldValues } = this.dragged;
    this.dragged = undefined;
    this.commit({
      title: "Shape Sound",
      object: subject.object,
      values: valuesOf(subject.object, Object.keys(oldValues)),
      oldValues,
    });
  }

  /** The subject, or a copy in place of a preset that came with the addon. */
  editable(): Subject {
    if (this.subject.isShipped()) this.copyInPlaceOf(this.subject.object, this.subject.copy());
    return this.subject;
  }

  /** For its sliders. */
  inspectScratch(): void {
    if (this.isScratch() && !isSame(inspected(), this.scratch.object))
      editor().call("edit_resource", this.scratch.object);
  }

  /** A player or a script that holds the preset gets the copy. Otherwise that is the new scratch sound. */
  private copyInPlaceOf(shipped: Variant, copy: Subject): void {
    const title = titleOfFile(shipped.get<string>("resource_path").split("::")[0]);
    const holder = isInstanceOf(shipped, "SynthPatch") ? holderOf(shipped) : undefined;
    if (holder)
      commit({ title: `Copy ${title}`, object: holder[0], values: { [holder[1]]: copy.object } });
    else this.scratch = copy;
    this.loneGraph = undefined;
    this.subject = copy;
    this.setOrigin({ title });
    editor().call("edit_resource", copy.object);
    toast(
      `${title} came with the addon, and stays as it is. ${holder ? "Its holder now has a copy." : "This is a copy: keep it with Save As."}`,
    );
  }

  private commit(step: Step): void {
    const isLoose = this.isScratch() || this.loneGraph !== undefined;
    commit(isLoose ? { ...step, context: editor(), isLoose } : step);
  }
}
