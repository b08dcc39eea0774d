import { describe } from "vitest";
import { canRun } from "../../../tools/test-needs";
import { godotSuite } from "../../support/godot-suite";

describe.runIf(canRun("pulseaudio"))("on PulseAudio", () => {
  for (const suite of ["timing", "clock", "sequencer"]) godotSuite(suite, { usesPulse: true });
});
