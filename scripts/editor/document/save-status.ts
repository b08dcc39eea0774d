import {
  CacheMode,
  callStatic,
  fromArray,
  isInstanceOf,
  loadResource,
  singleton,
  type Variant,
} from "../../binding";
import { editor, now } from "../widgets/controls";
import { contentKey } from "./content-key";
import { editedScenePath, fileName, fileOf, hasFile } from "./ownership";

/** How often a file is compared with what is being edited. */
const POLL_SECONDS = 0.2;

/** Where an edit ends up. */
export interface Storage {
  /** What the user sees, such as "coin.tres" or "Lead in level.tscn". */
  readonly name: string;
  readonly state: "saved" | "not saved" | "in no file";
}

/** The latest comparison of a file with the editor's resource. */
interface Compared {
  checksum: string;
  keyOnDisk: string;
  revision: number;
  seconds: number;
  isSaved: boolean;
}

/** Tells which file or scene holds an object, and whether that file has it as it is now. */
export class SaveStatus {
  private readonly files = new Map<string, Compared>();
  private sceneTabs: Variant | undefined;

  /**
   * `name` is what to call an object that has no file to itself, and `isInScene` says whether a
   * node holds it. A new `revision` has the file compared at once.
   */
  of(object: Variant, name: string, isInScene: boolean, revision: number): Storage {
    const [file, scene] = [fileOf(object), editedScenePath()];
    const stateOf = (isSaved: boolean): Storage["state"] => (isSaved ? "saved" : "not saved");
    if (file !== "" && file !== scene)
      return {
        name: hasFile(object) ? fileName(file) : `${name} in ${fileName(file)}`,
        state: stateOf(this.polled(object, file, revision)),
      };
    if (file === "" && !isInScene) return { name, state: "in no file" };
    // A resource gets a path when its scene is saved, so one with none is in no file yet.
    const wasSaved = file !== "" || isInstanceOf(object, "Node");
    const exists = scene !== "" && callStatic<boolean>("FileAccess", "file_exists", scene);
    return {
      name: `${name} in ${fileName(scene) || "this scene"}`,
      state: stateOf(wasSaved && exists && !this.isSceneMarkedUnsaved()),
    };
  }

  private polled(object: Variant, path: string, revision: number): boolean {
    const file = this.files.get(path) ?? {
      checksum: "",
      keyOnDisk: "",
      revision,
      seconds: -Infinity,
      isSaved: false,
    };
    this.files.set(path, file);
    if (revision !== file.revision || now() > file.seconds + POLL_SECONDS)
      Object.assign(file, { revision, isSaved: this.isInFile(object, path, file), seconds: now() });
    return file.isSaved;
  }

  private isInFile(object: Variant, path: string, file: Compared): boolean {
    if (!callStatic("FileAccess", "file_exists", path)) return false;
    const key = contentKey(singleton("ResourceLoader").call("get_cached_ref", path));
    // Only Godot's own mark is known of a resource that lies in a file of another class.
    if (key === "") return !editor().call("is_object_edited", object);
    const checksum = callStatic<string>("FileAccess", "get_md5", path);
    if (checksum !== file.checksum)
      file.keyOnDisk = contentKey(loadResource(path, CacheMode.Ignore));
    file.checksum = checksum;
    return key === file.keyOnDisk;
  }

  /** Godot 4.6 tells whether a scene is saved only by the mark on its tab. */
  private isSceneMarkedUnsaved(): boolean {
    const first = (parent: Variant | undefined, className: string): Variant | undefined =>
      parent &&
      (fromArray(parent.call("find_children", "*", className, true, false))[0] as Variant);
    this.sceneTabs ??= first(first(editor().call("get_base_control"), "EditorSceneTabs"), "TabBar");
    const tabs = this.sceneTabs;
    return tabs?.call<string>("get_tab_title", tabs.get("current_tab")).endsWith("(*)") ?? true;
  }
}
