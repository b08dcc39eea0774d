// The suites that need no real time.

import { godotSuite } from "../support/godot-suite";

for (const suite of ["api", "banks", "graphs", "lengths", "lines", "midi", "sequences", "voice"])
  godotSuite(suite);
