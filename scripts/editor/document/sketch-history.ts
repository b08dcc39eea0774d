import type { Variant } from "../../binding";
import { now } from "../widgets/controls";
import { HistoryStore, type StoredEntry } from "./history-store";
import type { Kind } from "./kind";
import type { KnownOrigin, Origins } from "./origins";

const LONGEST_HISTORY = 200;
/** An edit of the sketch is written to disk within this time, so that a crash loses next to nothing. */
const AUTOSAVE_SECONDS = 1;

/** The sketch, and all that it has been before. Both outlast a restart of the editor. */
export class SketchHistory {
  /** The sketch belongs to no scene or file of the user's. */
  sketch: Variant;
  /** The entry that the sketch came from. */
  place = -1;
  private entries: StoredEntry[] = [];
  private readonly store: HistoryStore;
  private readonly resources = new Map<number, Variant>();
  private readonly blankKey: string;
  /**
   * The key of the sketch as it was last stored. It is undefined until the stored history has been
   * read, which must not be overwritten before that.
   */
  private storedKey: string | undefined;
  private nextAutosaveSeconds = 0;

  constructor(
    private readonly kind: Kind,
    private readonly origins: Origins,
  ) {
    this.store = new HistoryStore(kind);
    this.sketch = kind.makeNew();
    this.blankKey = kind.keyOf(this.sketch);
  }

  get length(): number {
    return this.entries.length;
  }

  restore(): void {
    const { entries, place, sketchOrigin } = this.store.readIndex();
    this.entries = [...entries];
    this.place = place;
    this.sketch = this.store.read("sketch") ?? this.sketch;
    if (sketchOrigin) this.origins.set(this.sketch, sketchOrigin);
    this.storedKey = this.stateKey();
  }

  /** Puts a resource at the end, and makes that the present place. */
  add(resource: Variant, origin: KnownOrigin): void {
    this.keepSketch();
    this.insert(this.entries.length, resource, origin);
  }

  /** Steps through the history. The resource is undefined if its file can no longer be loaded. */
  step(by: number): { resource: Variant | undefined; origin: KnownOrigin } | undefined {
    this.keepSketch();
    this.place = Math.min(Math.max(this.place + by, 0), this.entries.length - 1);
    const entry = this.entries[this.place];
    return entry && { resource: this.resourceOf(entry), origin: entry.origin };
  }

  /** This is called each frame. */
  autosave(): void {
    if (now() < this.nextAutosaveSeconds) return;
    this.save();
    this.nextAutosaveSeconds = now() + AUTOSAVE_SECONDS;
  }

  save(): void {
    if (this.storedKey === undefined || this.storedKey === this.stateKey()) return;
    this.storedKey = this.stateKey();
    const { entries, place, sketch } = this;
    this.store.write("sketch", sketch);
    this.store.writeIndex({ entries, place, sketchOrigin: this.origins.of(sketch) });
  }

  /** A sketch that has been edited joins the history. Call this before it is replaced. */
  keepSketch(): void {
    const { sketch, kind } = this;
    const present = this.entries[this.place] && this.resourceOf(this.entries[this.place]);
    if ([present && kind.keyOf(present), this.blankKey].includes(kind.keyOf(sketch))) return;
    const origin = this.origins.of(sketch) ?? { title: kind.title, isEdited: true };
    this.insert(this.place + 1, sketch, origin);
  }

  private stateKey(): string {
    return `${this.entries.map(({ id }) => id)} ${this.place} ${this.kind.keyOf(this.sketch)}`;
  }

  private resourceOf({ id }: StoredEntry): Variant | undefined {
    const resource = this.resources.get(id) ?? this.store.read(id);
    if (resource) this.resources.set(id, resource);
    return resource;
  }

  private insert(place: number, resource: Variant, origin: KnownOrigin): void {
    const id = Math.max(0, ...this.entries.map((entry) => entry.id)) + 1;
    this.resources.set(id, this.kind.copy(resource));
    this.store.write(id, resource);
    this.entries.splice(place, 0, { id, origin });
    const dropped = this.entries.splice(0, this.entries.length - LONGEST_HISTORY);
    this.place = place - dropped.length;
    for (const entry of dropped) {
      this.resources.delete(entry.id);
      this.store.remove(entry.id);
    }
  }
}
