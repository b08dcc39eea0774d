// The editor unloads an extension whose file is deleted or moved, even while its objects are alive,
// and their next call would crash. So Timbrel stays loaded until the editor quits.

import { extensionFile, host, singleton, type Variant } from "../binding";
import { toast } from "./widgets/controls";

/**
 * Godot requires this scheme for an extension that has no file, and never reports such an extension
 * as missing.
 */
const SUCCESSOR_PATH = "libgodot://timbrel";

/** `owner` must live as long as the editor does. */
export function stayLoadedUntilQuit(owner: Variant): void {
  const manager = singleton("GDExtensionManager");
  const onUnloading = (extension: Variant): void => {
    if (extension.call("get_path") !== extensionFile()) return;
    manager.call("load_extension_from_function", SUCCESSOR_PATH, host.successorEntry());
    // This reference keeps the library open and its classes registered. Clearing the path leaves it
    // free for a new copy of the addon.
    manager.call<Variant>("get_extension", SUCCESSOR_PATH).call("set_meta", "original", extension);
    extension.call("set_path", "");
    toast("Timbrel's folder has been moved or deleted. Save your work, and restart the editor.");
  };
  manager.call("connect", "extension_unloading", host.callable(owner, onUnloading));
}
