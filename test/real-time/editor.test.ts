import { godotSuite } from "../support/godot-suite";

// Each suite gets an empty cache, as on an editor's first start.
for (const suite of ["editor", "studio", "graph_editor", "song_editor", "layers_editor"])
  godotSuite(suite, {
    isEditor: true,
    prepare: async (project) => ({ XDG_CACHE_HOME: `${project}/.cache` }),
  });
