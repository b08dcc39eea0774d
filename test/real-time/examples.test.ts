import { writeExamples } from "../support/doc-examples";
import { godotSuite } from "../support/godot-suite";

godotSuite("examples", { prepare: writeExamples });
