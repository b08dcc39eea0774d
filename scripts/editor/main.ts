// The bundle that the library runs when the editor starts.

import { host, registerClasses } from "../binding";
import { outlastHelpReload } from "./first-import";
import { PLUGIN_CLASS } from "./plugin";

/** The build fills this in, from the classes' declarations. */
declare const HELP_PAGES: string[];

registerClasses();
for (const page of HELP_PAGES) host.loadHelp(page);
host.setEditorPlugin(PLUGIN_CLASS, true);
outlastHelpReload();
host.onEditorStop = () => host.setEditorPlugin(PLUGIN_CLASS, false);
