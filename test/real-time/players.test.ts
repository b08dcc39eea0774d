import { godotSuite } from "../support/godot-suite";

for (const suite of ["players", "lifecycle", "steering", "effects"]) godotSuite(suite);
