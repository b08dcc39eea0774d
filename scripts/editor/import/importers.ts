import { host, instantiate, singleton, type Variant } from "../../binding";
import { MIDI_IMPORTER } from "./midi-importer";
import { SFXR_IMPORTER, SOUNDFONT_IMPORTER } from "./sound-importers";

const importers: Variant[] = [];

/** Any EditorPlugin can add an importer or remove it, in the tree or not. */
export function addImporters(plugin: Variant): void {
  if (importers.length > 0) return;
  importers.push(
    ...[MIDI_IMPORTER, SOUNDFONT_IMPORTER, SFXR_IMPORTER].map((name) => host.create(name)),
  );
  for (const importer of importers) plugin.call("add_import_plugin", importer);
}

export function removeImporters(plugin: Variant): void {
  for (const importer of importers.splice(0)) plugin.call("remove_import_plugin", importer);
}

/**
 * Adds the importers before the plugin exists. An editor that finds the addon in its first scan, as
 * in a fresh clone, only adds the plugin after that scan, and would import none of these files
 * until the next one.
 */
export function addImportersToRunningEditor(): void {
  if (!singleton("Engine").call("get_main_loop")) return;
  const standIn = instantiate("EditorPlugin");
  addImporters(standIn);
  standIn.call("free");
}
