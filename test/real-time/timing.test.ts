import { godotSuite } from "../support/godot-suite";

for (const suite of ["timing", "sequencer"]) godotSuite(suite);
