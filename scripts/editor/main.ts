// The bundle that the library runs when the editor starts.

import { host, registerClasses } from "../binding";
import { loadHelp } from "./help";
import { addImporterToRunningEditor } from "./importer";
import { PLUGIN_CLASS } from "./plugin";

/** The build fills this in, from the classes' declarations. */
declare const HELP_PAGES: string[];

registerClasses();
addImporterToRunningEditor();
host.setEditorPlugin(PLUGIN_CLASS, true);
loadHelp(HELP_PAGES);
host.onEditorStop = () => host.setEditorPlugin(PLUGIN_CLASS, false);
