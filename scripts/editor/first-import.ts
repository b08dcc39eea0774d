import { host, instantiate, singleton, type Variant } from "../binding";
import { editor } from "./controls";

/**
 * An editor that finds a new extension reloads its help on a thread. If it quits meanwhile, as
 * `--import` does, Godot 4.6 finishes that work after freeing the help, and aborts. Asking about
 * any script's help waits for the thread.
 */
export function outlastHelpReload(): void {
  const tree = singleton("Engine").call<Variant | null>("get_main_loop");
  if (!tree) return;
  const wait = (): void => {
    const script = instantiate("GDScript");
    script.call("set_source_code", "extends Object");
    script.call("reload");
    editor().call<Variant>("get_script_editor").callOnLeaving("clear_docs_from_script", script);
  };
  host.callable(tree, wait).call("call_deferred");
}
