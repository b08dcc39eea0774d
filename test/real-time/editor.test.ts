import { godotSuite } from "../support/godot-suite";

// This suite gets an empty cache, as on an editor's first start.
godotSuite("editor", {
  isEditor: true,
  prepare: async (project) => ({ XDG_CACHE_HOME: `${project}/.cache` }),
});
for (const suite of ["studio", "graph_editor", "song_editor", "layers_editor"])
  godotSuite(suite, { isEditor: true });
