import { describe } from "vitest";
import { canRun } from "../../tools/test-needs";
import { godotSuite } from "../support/godot-suite";

const SUITES = ["timing", "clock", "sequencer"];

describe("on the dummy driver", () => {
  for (const suite of SUITES) godotSuite(suite);
});

describe.runIf(canRun("pulseaudio"))("on PulseAudio", () => {
  for (const suite of SUITES) godotSuite(suite, { usesPulse: true });
});
