import { defer, host, instantiate, singleton, type Variant } from "../binding";
import { editor } from "./widgets/controls";

/**
 * Loads the pages now, and again once the editor has built its own help, on a thread. Its very
 * first start drops an extension's pages. And if it quits before that thread is done, as `--import`
 * does, Godot 4.6 aborts. Asking about any script's help waits for the thread.
 */
export function loadHelp(pages: readonly string[]): void {
  const load = (): void => {
    for (const page of pages) host.loadHelp(page);
  };
  load();
  const wait = (): void => {
    const script = instantiate("GDScript");
    script.call("set_source_code", "extends Object");
    script.call("reload");
    const scripts = editor().call<Variant>("get_script_editor");
    const canClear = scripts.call("has_method", "clear_docs_from_script");
    scripts.call(canClear ? "clear_docs_from_script" : "update_docs_from_script", script);
    load();
  };
  defer(singleton("Engine"), wait);
}
