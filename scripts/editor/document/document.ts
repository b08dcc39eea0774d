import {
  CacheMode,
  isAlive,
  isInstanceOf,
  loadResource,
  singleton,
  type Variant,
} from "../../binding";
import { saveFile } from "../sound/files";
import { titleOfFile } from "../sound/library";
import { streamProperty } from "../sound/players";
import { markUnedited } from "../sound/preset-guard";
import { type Change, commit, type Step, type Values } from "../sound/undo";
import { editor, inspected, toast } from "../widgets/controls";
import type { Kind } from "./kind";
import { type KnownOrigin, type Origin, Origins } from "./origins";
import {
  fileName,
  fileOf,
  type Holder,
  hasFile,
  holderOf,
  isGone,
  isSame,
  whyReadOnly,
} from "./ownership";
import { SaveStatus, type Storage } from "./save-status";
import { SketchHistory } from "./sketch-history";

/** Something of the user's that was selected in the editor. */
export interface Opened {
  /** What an edit changes. */
  readonly subject: Variant;
  /** What the inspector showed for it: the subject itself, or the node that plays it. */
  readonly source: Variant;
  /** The property that holds the subject, and gets its copy or its new file. */
  readonly holder: Holder | undefined;
  /** The node of the scene that the subject was reached through. */
  readonly node: Variant | undefined;
  /** The subject's own file in the last frame, or "". */
  path: string;
}

export function inspect(object: Variant): void {
  if (!isSame(inspected(), object))
    editor().call(isInstanceOf(object, "Node") ? "edit_node" : "edit_resource", object);
}

/**
 * What a page works on: the resource or the synth that is open, or else the sketch, which is there
 * to try things on. Generators, presets and New only ever replace the sketch. Every change goes
 * through here, and can be undone.
 */
export class Document {
  /** This counts the edits and the undos. */
  revision = 0;
  readonly history: SketchHistory;
  /** These finish the drags and recordings that are under way, before something else is opened. */
  readonly unfinished = new Set<() => void>();
  /** This brings the document's page to the screen. The controller sets it. */
  reveal: () => void = () => {};
  protected readonly origins: Origins;
  protected opened: Opened | undefined;
  protected showsSketch = false;
  private readonly saveStatus = new SaveStatus();
  /** What the latest undo or redo changed, until the next frame shows it. */
  private undone: { opened: Opened | undefined } | undefined;

  /** `soundKeyOf` returns a string that changes whenever the subject would need another name. */
  constructor(
    readonly kind: Kind,
    soundKeyOf = kind.keyOf,
  ) {
    this.origins = new Origins(soundKeyOf);
    this.history = new SketchHistory(kind, this.origins);
  }

  get subject(): Variant {
    return this.shown()?.subject ?? this.history.sketch;
  }

  isSketch(): boolean {
    return this.shown() === undefined;
  }

  /** Returns what this document would edit if `object` were selected, if anything. */
  subjectOf(object: unknown): Variant | undefined {
    const property = streamProperty(object);
    const resource = property ? (object as Variant).get(property) : object;
    return this.kind.accepts(resource) ? resource : undefined;
  }

  /** Opens what an object is or plays. If that is of another kind, the sketch comes back. */
  open(source: unknown): void {
    this.finishEdits();
    this.showsSketch = isSame(source, this.history.sketch);
    if (this.showsSketch || isSame(source, this.opened?.subject)) return;
    const subject = this.subjectOf(source);
    this.opened = subject && this.openedFrom(subject, source as Variant);
  }

  /** Opens an object here and in the inspector. */
  goOnWith(source: Variant): void {
    this.open(source);
    inspect(source);
  }

  /** Switches between the sketch and what is open. */
  showSketch(isShown: boolean): void {
    this.goOnWith(isShown || !this.opened ? this.history.sketch : this.opened.source);
  }

  /** This is called each frame. */
  update(): void {
    if (this.undone) this.showUndone(this.undone.opened);
    this.undone = undefined;
    const { opened } = this;
    if (opened && this.isOver(opened)) {
      this.finishEdits();
      this.opened = undefined;
    } else if (opened) {
      const lastPath = opened.path;
      opened.path = hasFile(opened.subject) ? fileOf(opened.subject) : "";
      if (lastPath !== "" && fileOf(opened.subject) === "") this.rescue(opened, lastPath);
    }
    this.history.autosave();
  }

  /** Returns the name of what is open, even while the sketch is shown, and whether it is saved. */
  storage(): Storage | undefined {
    return this.opened && this.storageOf(this.opened.subject);
  }

  /** Does what `storage` does, for the subject or a file that it uses. */
  storageOf(object: Variant): Storage {
    const node = this.opened?.node;
    const name = node?.get<string>("name") ?? `Built-in ${this.nounOf(object)}`;
    return this.saveStatus.of(object, name, node !== undefined, this.revision);
  }

  origin(): KnownOrigin | undefined {
    return this.origins.of(this.subject);
  }

  /** Puts a copy of a resource into the sketch. The sketch that was there stays in the history. */
  audition(resource: Variant, origin: Origin): void {
    const known = { ...origin, isEdited: false };
    this.finishEdits();
    this.history.add(resource, known);
    this.replaceSketch(resource, known);
  }

  stepHistory(by: number): void {
    this.finishEdits();
    const { resource, origin } = this.history.step(by) ?? {};
    if (resource && origin) this.replaceSketch(resource, origin);
    else if (origin) toast(`${origin.title} needs a file that is gone.`, true);
  }

  /** Makes a step of the subject's undo history. Undoing or redoing it shows the subject again. */
  change(step: Step, context = this.subject): void {
    const [opened, { subject }] = [this.shown(), this];
    let isNew = true;
    const onChanged = (): void => {
      this.noteChange(subject);
      if (!isNew) this.undone = { opened };
      isNew = false;
    };
    const isLoose = isSame(context, this.history.sketch);
    commit(step, isLoose ? editor() : context, {
      isLoose: isLoose || this.savesItself(),
      onChanged,
    });
  }

  /** Sets properties of the subject, in order. */
  set(title: string, values: Values, merges = false): void {
    this.change({ title, object: this.editable(), values, merges });
  }

  /** Returns the subject to edit. One whose edits would never be saved is first replaced with a copy. */
  editable(): Variant {
    const reason = whyReadOnly(this.subject);
    if (reason) this.copyReadOnly(this.subject, reason);
    return this.subject;
  }

  /**
   * Saves the subject under a new path, and goes on with that file, as does what held the subject.
   * The old file stays as it was last saved.
   */
  saveAs(path: string): void {
    this.finishEdits();
    const { subject } = this;
    const holder = this.shown()?.holder;
    const oldPath = hasFile(subject) && !whyReadOnly(subject) ? fileOf(subject) : path;
    const copy = this.kind.copy(subject);
    if (!saveFile(path, () => singleton("ResourceSaver").call("save", copy, path))) return;
    // The editor would otherwise write the edits to the old file with its next save.
    for (const each of new Set([oldPath, path])) {
      const reloaded = loadResource(each, CacheMode.Replace);
      if (reloaded) markUnedited(reloaded);
    }
    const saved = loadResource(path) as Variant;
    if (!holder || !this.kind.accepts(subject)) this.goOnWith(saved);
    else if (this.give(holder, saved, "Use the New File") && isInstanceOf(holder[0], "Node"))
      toast(`${holder[0].get("name")} now has ${fileName(path)}.`);
  }

  /** Gives a node the subject's file if it has one, and otherwise a copy, and goes on with that. */
  putOn(node: Variant): void {
    const [{ subject }, origin] = [this, this.origin()];
    const isOnNode = isSame(this.subjectOf(node), subject);
    const given = isOnNode ? subject : (this.sharedFile() ?? this.kind.copy(subject));
    if (origin && !hasFile(given)) this.origins.set(given, origin);
    this.give([node, streamProperty(node) as string], given, "Set Stream");
  }

  protected shown(): Opened | undefined {
    return this.showsSketch ? undefined : this.opened;
  }

  protected openedFrom(subject: Variant, source: Variant): Opened {
    const holder = holderOf(subject, source);
    const node = [source, holder && inspected()].find((each) => isInstanceOf(each, "Node"));
    return { subject, source, holder, node, path: "" };
  }

  protected nounOf(_subject: Variant): string {
    return this.kind.title.toLowerCase();
  }

  /** Returns a file that has just what the subject has, if there is one. */
  protected sharedFile(): Variant | undefined {
    return hasFile(this.subject) ? this.subject : undefined;
  }

  /** Whether an edit is stored at once, so that nothing is left to be saved. */
  protected savesItself(): boolean {
    return false;
  }

  /** Returns the change that makes the sketch a copy of `resource`. */
  protected sketchChange(resource: Variant): Change {
    const showing = (sketch: Variant) => (): void => {
      this.history.sketch = sketch;
    };
    return { redo: showing(this.kind.copy(resource)), undo: showing(this.history.sketch) };
  }

  /** This is called after each edit and each undo. */
  protected noteChange(subject: Variant): void {
    this.revision++;
    if (isInstanceOf(subject, "Resource")) editor().call("set_object_edited", subject, true);
  }

  /** Puts a resource into a property, and goes on with it. Returns whether the property changed. */
  protected give([object, property]: Holder, resource: Variant, title: string): boolean {
    const isNew = !isSame(object.get(property), resource);
    const node = streamProperty(object) ? object : this.opened?.node;
    if (isNew) commit({ title, object, values: { [property]: resource } }, object);
    this.goOnWith(streamProperty(object) ? object : resource);
    // The inspector no longer shows a holder that is not a player, but it still is the holder.
    if (this.opened) this.opened = { ...this.opened, holder: [object, property], node };
    return isNew;
  }

  /** What holds the subject gets a copy of it. If nothing does, the copy is the sketch. */
  protected copyReadOnly(original: Variant, reason: string): void {
    const title = titleOfFile(fileOf(original));
    const holder = this.kind.accepts(original) ? this.opened?.holder : undefined;
    if (holder) this.giveCopy(holder, this.subject, { title, isEdited: false });
    else this.audition(this.subject, { title });
    const outcome = holder ? "Its holder now has a copy." : "This is a copy: keep it with Save As.";
    toast(`${title} ${reason}, and stays as it is. ${outcome}`);
  }

  protected giveCopy(holder: Holder, original: Variant, origin: KnownOrigin): void {
    const copy = this.kind.copy(original);
    this.origins.set(copy, origin);
    this.give(holder, copy, `Copy ${origin.title}`);
  }

  private finishEdits(): void {
    for (const finish of [...this.unfinished]) finish();
  }

  private replaceSketch(resource: Variant, origin: KnownOrigin): void {
    this.showsSketch = true;
    this.origins.keepPresent(this.subject);
    this.change({ title: `Apply ${origin.title}`, ...this.sketchChange(resource) });
    this.origins.set(this.subject, origin);
    this.showSketch(true);
  }

  /** Whether the user has closed or replaced what held the subject. */
  private isOver({ subject, source, holder, node }: Opened): boolean {
    if (isGone(source) || (node && isGone(node))) return true;
    if (!holder || (isSame(source, subject) && hasFile(subject))) return false;
    return isGone(holder[0]) || !isSame(holder[0].get(holder[1]), subject);
  }

  /** Godot takes the path from a resource whose file is deleted, and would never save it again. */
  private rescue({ subject, node }: Opened, path: string): void {
    if (node) editor().call("mark_scene_as_unsaved");
    else {
      this.audition(subject, { title: titleOfFile(path) });
      this.opened = undefined;
    }
    const place = node ? `stays on ${node.get("name")}, in the scene` : "is now the sketch";
    toast(`${fileName(path)} was deleted. The ${this.nounOf(subject)} ${place}.`);
  }

  private showUndone(opened: Opened | undefined): void {
    if (!opened) {
      // The inspector is only taken over if it shows something else of this document's.
      if (this.opened || this.subjectOf(inspected())) this.showSketch(true);
    } else if (!isSame(opened.subject, this.subject)) {
      const source = this.isOver(opened) ? opened.subject : opened.source;
      if (!isAlive(source) || isGone(source)) return;
      this.goOnWith(source);
    }
    this.reveal();
  }
}
