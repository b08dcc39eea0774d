import { writeExamples } from "../support/doc-examples";
import { godotSuite } from "../support/godot-suite";

for (const suite of [
  "bad_input",
  "playing",
  "players",
  "sweeps",
  "threads",
  "lifecycle",
  "random_calls",
  "patches",
  "streams",
  "demos",
])
  godotSuite(suite);

for (const suite of ["timing", "clock", "sequencer"]) {
  godotSuite(suite, { title: `${suite} on the dummy driver` });
  godotSuite(suite, { title: `${suite} on PulseAudio`, usesPulse: true });
}

for (const mixRate of [22050, 44100, 48000, 96000])
  godotSuite("rates", { title: `a mix rate of ${mixRate} Hz`, mixRate });

// With no cache, as on an editor's first start.
for (const suite of ["editor", "studio", "graph_editor", "song_editor", "layers_editor"])
  godotSuite(suite, {
    isEditor: true,
    prepare: async (project) => ({ XDG_CACHE_HOME: `${project}/.cache` }),
  });
godotSuite("examples", { prepare: writeExamples });
