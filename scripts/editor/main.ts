// The bundle that the library runs when the editor starts.

import { host, registerClasses, toStringArray } from "../binding";
import { CLASSES_USED } from "./classes-used";
import { loadHelp } from "./help";
import { addImportersToRunningEditor } from "./import/importers";
import { PLUGIN_CLASS } from "./plugin";

/** The build fills this in, from the classes' declarations. */
declare const HELP_PAGES: string[];

registerClasses();
addImportersToRunningEditor();
host.setEditorPlugin(PLUGIN_CLASS, true);
host.declareClassesUsed(toStringArray(CLASSES_USED));
loadHelp(HELP_PAGES);
host.onEditorStop = () => host.setEditorPlugin(PLUGIN_CLASS, false);
