import { godotSuite } from "../support/godot-suite";

for (const suite of ["players", "lifecycle", "steering"]) godotSuite(suite);
