import { defer, host, instantiate, singleton, type Variant } from "../binding";
import { editor } from "./widgets/controls";

/**
 * Loads the help pages now, and again once the editor has built its own help on a thread. The
 * second time is needed because the editor's very first start drops an extension's pages. It also
 * waits for that thread, by asking about a script's help, since Godot 4.6 aborts if it quits before
 * the thread is done, as `--import` does.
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
