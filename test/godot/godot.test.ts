import { writeExamples } from "../support/doc-examples";
import { godotSuite } from "../support/godot-suite";

for (const suite of [
  "api",
  "bad_input",
  "playing",
  "players",
  "lifecycle",
  "random_calls",
  "graphs",
  "patches",
  "midi",
  "demos",
])
  godotSuite(suite);

godotSuite("timing", { title: "timing on the dummy driver" });
godotSuite("timing", { title: "timing on PulseAudio", usesPulse: true });

for (const mixRate of [22050, 44100, 48000, 96000])
  godotSuite("rates", { title: `a mix rate of ${mixRate} Hz`, mixRate });

godotSuite("editor", { isEditor: true });
godotSuite("examples", { prepare: writeExamples });
