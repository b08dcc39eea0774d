import {
  CacheMode,
  isAlive,
  isInstanceOf,
  isShipped,
  loadResource,
  singleton,
  type Value,
  type Variant,
} from "../../binding";
import { saveFile } from "../sound/files";
import { streamProperty } from "../sound/players";
import { commitReversible, type Reversible } from "../sound/reversible";
import { commit } from "../sound/undo";
import { editor, now, toast } from "../widgets/controls";
import { makeFolder, pathOf } from "./history-store";
import { inspect } from "./sound-document";

/** The sketch is written this long after its latest edit. */
const AUTOSAVE_SECONDS = 2;

/** What a page edits: songs, or layered sounds. */
export interface StreamKind {
  /** The kind's name for the user, such as "Song". */
  readonly title: string;
  accepts(stream: unknown): stream is Variant;
  makeNew(): Variant;
  /** Returns a deep copy, which shares nothing with the original that an edit could change. */
  copy(stream: Variant): Variant;
}

/** The stream that a page works on: the one that is open, or else its sketch, which outlasts a restart. */
export class StreamDocument {
  /** This counts the edits and the undos. */
  revision = 0;
  private sketch: Variant | undefined;
  /** `source` is what the inspector showed: the stream itself, or the node that holds it. */
  private opened: { stream: Variant; source: Variant } | undefined;
  private autosaveSeconds = Infinity;

  constructor(readonly kind: StreamKind) {}

  get stream(): Variant {
    if (this.opened) return this.opened.stream;
    if (!this.sketch) {
      const stored = loadResource(this.sketchPath(), CacheMode.Ignore);
      this.sketch = this.kind.accepts(stored) ? this.kind.copy(stored) : this.kind.makeNew();
    }
    return this.sketch;
  }

  isSketch(): boolean {
    return !this.opened;
  }

  /** What to call the stream if it has no file to itself. */
  name(): string {
    const source = this.opened?.source;
    return isInstanceOf(source, "Node")
      ? source.get("name")
      : `Built-in ${this.kind.title.toLowerCase()}`;
  }

  /** The stream that a selected object is or holds, if it is of this kind. */
  streamOf(object: unknown): Variant | undefined {
    const property = streamProperty(object);
    const stream = property ? (object as Variant).get(property) : object;
    return this.kind.accepts(stream) ? stream : undefined;
  }

  /**
   * Opens a stream. The addon's presets are never changed, so one of those is copied into the
   * sketch instead.
   */
  open(source: Variant): void {
    const stream = this.streamOf(source);
    if (!stream || stream.objectId() === this.sketch?.objectId()) this.opened = undefined;
    else if (isShipped(stream)) this.replaceSketch(this.kind.copy(stream));
    else this.opened = { stream, source };
  }

  /** Replaces the sketch, as one undo step. */
  replaceSketch(stream: Variant): void {
    this.opened = undefined;
    const old = this.stream;
    const showing = (sketch: Variant) => (): void => {
      this.sketch = sketch;
    };
    this.change({ title: `New ${this.kind.title}`, redo: showing(stream), undo: showing(old) });
  }

  change(step: Reversible): void {
    const { stream } = this;
    const isLoose = this.isSketch();
    const noting = (work: () => void) => (): void => {
      work();
      this.noteChange(stream);
    };
    const context = isLoose ? editor() : stream;
    commitReversible(
      { ...step, redo: noting(step.redo), undo: noting(step.undo) },
      context,
      isLoose || this.isImported(),
    );
    if (step.isDone) this.noteChange(stream);
  }

  /** Sets properties of the stream, or of a resource in it, in order. */
  set(title: string, values: Record<string, Value>, merges = false, object = this.stream): void {
    const setting = (given: [string, Value][]) => (): void => {
      for (const [name, value] of given) object.call("set", name, value);
    };
    const old = Object.keys(values).map((name): [string, Value] => [
      name,
      object.get(name) ?? null,
    ]);
    this.change({ title, merges, redo: setting(Object.entries(values)), undo: setting(old) });
  }

  /** Whether an importer made it from a file of another format. */
  isImported(): boolean {
    return (
      !this.isSketch() &&
      !this.stream.call("is_built_in") &&
      !/\.t?res$/.test(this.stream.call("get_path"))
    );
  }

  /** This is called each frame. */
  update(): void {
    const source = this.opened?.source;
    const isGone = isInstanceOf(source, "Node") ? !source.call("is_inside_tree") : !isAlive(source);
    if (isGone || this.streamOf(source)?.objectId() !== this.opened?.stream.objectId())
      this.opened = undefined;
    if (now() > this.autosaveSeconds) this.saveSketch();
  }

  saveSketch(): void {
    this.autosaveSeconds = Infinity;
    if (!this.sketch) return;
    makeFolder();
    const error = singleton("ResourceSaver").call("save", this.sketch, this.sketchPath());
    if (error !== 0) toast(`The sketch cannot be kept for the next start (error ${error}).`, true);
  }

  /**
   * Saves the stream under a new path, and goes on editing that file. The old file stays as it was
   * last saved.
   */
  saveAs(path: string): void {
    const { stream } = this;
    const oldPath =
      stream.call("is_built_in") || this.isImported() ? path : stream.call<string>("get_path");
    if (
      !saveFile(path, () => singleton("ResourceSaver").call("save", this.kind.copy(stream), path))
    )
      return;
    for (const each of new Set([oldPath, path]))
      editor().call("set_object_edited", loadResource(each, CacheMode.Replace), false);
    this.goOnWith(loadResource(path) as Variant);
  }

  /** Gives a node the stream's file if it has one, and otherwise a copy of the stream. */
  putOn(node: Variant): void {
    const { stream } = this;
    const given = stream.call("is_built_in") ? this.kind.copy(stream) : stream;
    if (this.streamOf(node)?.objectId() !== stream.objectId())
      commit({
        title: "Set Stream",
        object: node,
        values: { [streamProperty(node) as string]: given },
      });
    this.goOnWith(node);
  }

  /** This is called after each edit and each undo. A subclass may extend it. */
  protected noteChange(stream: Variant): void {
    this.revision++;
    if (this.isSketch()) this.autosaveSeconds = now() + AUTOSAVE_SECONDS;
    editor().call("set_object_edited", stream, true);
  }

  private goOnWith(source: Variant): void {
    this.open(source);
    inspect(source);
  }

  private sketchPath(): string {
    return pathOf(`${this.kind.title.toLowerCase()}.res`);
  }
}
