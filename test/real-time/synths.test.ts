import { godotSuite } from "../support/godot-suite";

for (const suite of ["bad_input", "playing", "players", "sweeps", "threads", "lifecycle"])
  godotSuite(suite);
