// Resources that `timbrel build` writes. Godot only looks for changed files when its window gets the focus.

import { callStatic, singleton, type Variant } from "../../binding";
import { markUnedited } from "../sound/preset-guard";
import { editor, now } from "../widgets/controls";
import { isBuilt } from "./ownership";

const POLL_SECONDS = 0.3;
const CACHE_MODE_REPLACE = 2;

function builtFilesIn(folder: Variant): string[] {
  const count = (method: string): number[] => [...Array(folder.call<number>(method)).keys()];
  return [
    ...count("get_file_count")
      .map((i) => folder.call<string>("get_file_path", i))
      .filter(isBuilt),
    ...count("get_subdir_count").flatMap((i) => builtFilesIn(folder.call("get_subdir", i))),
  ];
}

export class BuiltFiles {
  /** The digest of each built file, as it was last seen while its resource was loaded. */
  private readonly digests = new Map<string, string>();
  private pollSeconds = 0;

  /** Keeps the editor's next save from writing to them. */
  markUnedited(): void {
    const root = editor().call<Variant>("get_resource_filesystem").call<Variant>("get_filesystem");
    for (const path of new Set([...builtFilesIn(root), ...this.digests.keys()])) {
      const resource = loaded(path);
      if (resource) markUnedited(resource);
    }
  }

  /**
   * This is called each frame. It reloads the files that have been built again, and returns their paths.
   * Only those that the panel has had open are watched, and the rest are left to Godot's own scan.
   */
  update(openFiles: () => string[]): string[] {
    if (now() < this.pollSeconds) return [];
    this.pollSeconds = now() + POLL_SECONDS;
    for (const path of openFiles())
      if (!this.digests.has(path) && isBuilt(path)) this.digests.set(path, digestOf(path));
    return [...this.digests].flatMap(([path, last]) => {
      const digest = loaded(path) ? digestOf(path) : "";
      if (digest === "") this.digests.delete(path);
      if (digest === "" || digest === last) return [];
      this.digests.set(path, digest);
      const resource = singleton("ResourceLoader").call<Variant | null>(
        "load",
        path,
        "",
        CACHE_MODE_REPLACE,
      );
      if (resource) markUnedited(resource);
      return path;
    });
  }
}

function loaded(path: string): Variant | null {
  return singleton("ResourceLoader").call("get_cached_ref", path);
}

function digestOf(path: string): string {
  return callStatic("FileAccess", "get_md5", path);
}
