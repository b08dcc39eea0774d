import { CacheMode, callStatic, loadResource, singleton, type Variant } from "../../binding";
import { editor, toast } from "../widgets/controls";
import type { Kind } from "./kind";
import type { KnownOrigin } from "./origins";

const WRITE = 2;

export interface StoredEntry {
  /** The id is the name of the entry's file. */
  readonly id: number;
  readonly origin: KnownOrigin;
}

export interface HistoryIndex {
  readonly entries: readonly StoredEntry[];
  readonly place: number;
  readonly sketchOrigin?: KnownOrigin;
}

/** The path is absolute, since the editor takes any file that is saved under res:// for the user's. */
function pathOf(name: string): string {
  const folder = editor().call<Variant>("get_editor_paths").call("get_project_settings_dir");
  return singleton("ProjectSettings").call("globalize_path", `${folder}/timbrel_sketches/${name}`);
}

/**
 * Stores a sketch and its history between runs of the editor. The files lie with the editor's own
 * state for the project, which is neither under version control nor exported. Each entry has a file
 * of its own, so one whose sample has been deleted takes no other with it.
 */
export class HistoryStore {
  constructor(private readonly kind: Kind) {}

  write(id: number | "sketch", resource: Variant): void {
    callStatic("DirAccess", "make_dir_recursive_absolute", pathOf(""));
    const error = singleton("ResourceSaver").call("save", this.kind.copy(resource), this.path(id));
    if (error !== 0) toast(`The sketch cannot be kept for the next start (error ${error}).`, true);
  }

  read(id: number | "sketch"): Variant | undefined {
    const stored = loadResource(this.path(id), CacheMode.Ignore);
    return this.kind.accepts(stored) ? this.kind.copy(stored) : undefined;
  }

  remove(id: number): void {
    callStatic("DirAccess", "remove_absolute", this.path(id));
  }

  writeIndex(index: HistoryIndex): void {
    const file = callStatic<Variant | null>("FileAccess", "open", this.indexPath(), WRITE);
    file?.call("store_string", JSON.stringify(index));
    file?.call("close");
  }

  /** Reads the index. One that is missing or damaged counts as empty. */
  readIndex(): HistoryIndex {
    try {
      const path = this.indexPath();
      const hasFile = callStatic("FileAccess", "file_exists", path);
      const index = JSON.parse(hasFile ? callStatic("FileAccess", "get_file_as_string", path) : "");
      const entries = (index.entries as StoredEntry[]).filter(
        ({ id, origin }) => id && origin.title,
      );
      return { ...index, entries, place: Math.min(index.place | 0, entries.length - 1) };
    } catch {
      return { entries: [], place: -1 };
    }
  }

  private path(id: number | "sketch"): string {
    const { sketch, prefix } = this.kind.stored;
    return pathOf(`${id === "sketch" ? sketch : prefix + id}.res`);
  }

  private indexPath(): string {
    return pathOf(`${this.kind.stored.prefix}index.json`);
  }
}
