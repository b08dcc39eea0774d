import { godotSuite } from "../support/godot-suite";

for (const suite of ["editor", "studio", "graph_editor", "song_editor", "layers_editor"])
  godotSuite(suite, { isEditor: true });
