import { godotSuite } from "../support/godot-suite";

for (const suite of ["bad_input", "playing", "sweeps", "threads"]) godotSuite(suite);
