import type { Variant } from "../binding";
import { editedScenePath } from "./document/ownership";
import { editor, on } from "./widgets/controls";

/**
 * Godot 4.6 reloads a scene when a file that it uses is renamed or moved. If that is the only open
 * scene, the Scene dock keeps a pointer to the freed node that was selected, and the editor crashes
 * on it at the end of the frame. Emptying the inspector while the node still lives clears that pointer.
 */
export function guardSceneReloads(plugin: Variant): void {
  on(plugin, "scene_closed", (path: string) => {
    const isOnlyScene = editor().call<Variant>("get_open_scenes").call("size") === 1;
    if (isOnlyScene && path === editedScenePath()) editor().call("inspect_object", null);
  });
}
