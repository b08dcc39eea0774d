import { CacheMode, callStatic, fromArray, loadResource, type Variant } from "../../binding";
import { EditedSound, graphStateKey } from "../sound/edited-sound";
import { editor, now } from "../widgets/controls";

/** How often a file is checked for having been written. */
const POLL_SECONDS = 0.2;

/** Where an edit ends up. */
export interface Storage {
  /** What the user sees, such as "coin.tres" or "Lead in level.tscn". */
  readonly name: string;
  readonly isSaved: boolean;
}

function fileName(path: string): string {
  return path.replace(/.*\//, "");
}

function stateKeyOf(resource: Variant | null): string {
  return EditedSound.of(resource)?.stateKey() ?? graphStateKey(resource);
}

/** Tells which file or scene holds a synth, a patch or a graph, and whether that is saved. */
export class SaveStatus {
  private onDisk = { path: "", checksum: "", stateKey: "", polledSeconds: 0 };
  private readonly sceneTabs = this.findSceneTabs();

  /** `name` is what to call an object that has no file to itself. */
  of(object: Variant, name: string): Storage {
    const isNode = object.call("is_class", "Node");
    const [path, inner] = isNode ? [""] : object.call<string>("get_path").split("::");
    if (path !== "" && inner === undefined)
      return { name: fileName(path), isSaved: this.keyOnDisk(path) === stateKeyOf(object) };
    const scene = editor().call<Variant | null>("get_edited_scene_root");
    const scenePath = scene?.get<string>("scene_file_path") ?? "";
    if (path !== "" && path !== scenePath) {
      const isSaved = !editor().call("is_object_edited", object);
      return { name: `${name} in ${fileName(path)}`, isSaved };
    }
    const isSaved = scenePath !== "" && !this.isSceneMarkedUnsaved();
    return { name: `${name} in ${fileName(scenePath) || "this scene"}`, isSaved };
  }

  /**
   * Does what `of` does, for a song or a layered sound. Those are too large to compare with their
   * files, so Godot's own mark of unsaved changes is used.
   */
  ofStream(stream: Variant, name: string): Storage {
    if (stream.call("is_built_in")) return this.of(stream, name);
    return {
      name: fileName(stream.call("get_path")),
      isSaved: !editor().call("is_object_edited", stream),
    };
  }

  private keyOnDisk(path: string): string {
    const last = this.onDisk;
    if (path === last.path && now() < last.polledSeconds + POLL_SECONDS) return last.stateKey;
    const checksum = callStatic<string>("FileAccess", "get_md5", path);
    const isSame = path === last.path && checksum === last.checksum;
    const stateKey = isSame ? last.stateKey : stateKeyOf(loadResource(path, CacheMode.Ignore));
    this.onDisk = { path, checksum, stateKey, polledSeconds: now() };
    return stateKey;
  }

  /** Godot 4.6 tells whether a scene is saved only by the mark on its tab. */
  private isSceneMarkedUnsaved(): boolean {
    const tabs = this.sceneTabs;
    return tabs?.call<string>("get_tab_title", tabs.get("current_tab")).endsWith("(*)") ?? true;
  }

  private findSceneTabs(): Variant | undefined {
    const first = (parent: Variant | undefined, className: string): Variant | undefined =>
      parent &&
      (fromArray(parent.call("find_children", "*", className, true, false))[0] as Variant);
    return first(first(editor().call("get_base_control"), "EditorSceneTabs"), "TabBar");
  }
}
