import { EditedSound } from "../sound/edited-sound";
import { now } from "../widgets/controls";
import {
  readIndex,
  readSound,
  removeSound,
  type StoredEntry,
  writeIndex,
  writeSound,
} from "./history-store";
import type { KnownOrigin, Origins } from "./origins";

const LONGEST_HISTORY = 200;
/** An edit of the sketch is written to disk within this time, so that a crash loses next to nothing. */
const AUTOSAVE_SECONDS = 1;

/** Every sound that the sketch has had. It outlasts a restart of the editor, and so does the sketch. */
export class SketchHistory {
  /** The entry that the sketch came from. */
  place = -1;
  private entries: StoredEntry[] = [];
  private readonly sounds = new Map<number, EditedSound>();
  private readonly blankKey = EditedSound.ofNewPatch().stateKey();
  /**
   * The key of the sketch as it was last stored. It is undefined until the stored history has been
   * read, which must not be overwritten before that.
   */
  private storedKey: string | undefined;
  private nextAutosaveSeconds = 0;

  constructor(
    private readonly sketch: EditedSound,
    private readonly origins: Origins,
  ) {}

  get length(): number {
    return this.entries.length;
  }

  restore(): void {
    const { entries, place, sketchOrigin } = readIndex();
    this.entries = [...entries];
    this.place = place;
    const values = readSound("sketch")?.valuesFor(this.sketch) ?? {};
    for (const [name, value] of Object.entries(values)) this.sketch.object.call("set", name, value);
    if (sketchOrigin) this.origins.set(this.sketch, sketchOrigin);
    this.storedKey = this.stateKey();
  }

  /** Puts a sound at the end, and makes that the present place. */
  add(sound: EditedSound, origin: KnownOrigin): void {
    this.keepSketch();
    this.insert(this.entries.length, sound, origin);
  }

  /**
   * Steps through the history. The returned sound is undefined if its file can no longer be loaded.
   */
  step(by: number): { sound: EditedSound | undefined; origin: KnownOrigin } | undefined {
    this.keepSketch();
    this.place = Math.min(Math.max(this.place + by, 0), this.entries.length - 1);
    const entry = this.entries[this.place];
    return entry && { sound: this.soundOf(entry), origin: entry.origin };
  }

  /** This is called each frame. */
  autosave(): void {
    if (now() < this.nextAutosaveSeconds) return;
    this.nextAutosaveSeconds = now() + AUTOSAVE_SECONDS;
    this.save();
  }

  save(): void {
    if (this.storedKey === undefined || this.storedKey === this.stateKey()) return;
    this.storedKey = this.stateKey();
    const { entries, place, sketch } = this;
    writeSound("sketch", sketch);
    writeIndex({ entries, place, sketchOrigin: this.origins.of(sketch) });
  }

  private stateKey(): string {
    return `${this.entries.map(({ id }) => id)} ${this.place} ${this.sketch.stateKey()}`;
  }

  private soundOf({ id }: StoredEntry): EditedSound | undefined {
    const sound = this.sounds.get(id) ?? readSound(id);
    if (sound) this.sounds.set(id, sound);
    return sound;
  }

  /** A sketch that has been edited joins the history before it is replaced. */
  private keepSketch(): void {
    const { sketch } = this;
    const present = this.entries[this.place];
    const presentKey = present && this.soundOf(present)?.stateKey();
    if ([presentKey, this.blankKey].includes(sketch.stateKey())) return;
    const origin = this.origins.of(sketch) ?? { title: "Sound", isEdited: true };
    this.insert(this.place + 1, sketch, origin);
  }

  private insert(place: number, sound: EditedSound, origin: KnownOrigin): void {
    const id = Math.max(0, ...this.entries.map((entry) => entry.id)) + 1;
    this.sounds.set(id, sound.copy());
    writeSound(id, sound);
    this.entries.splice(place, 0, { id, origin });
    const dropped = this.entries.splice(0, this.entries.length - LONGEST_HISTORY);
    this.place = place - dropped.length;
    for (const entry of dropped) {
      this.sounds.delete(entry.id);
      removeSound(entry.id);
    }
  }
}
