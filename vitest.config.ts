import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const TIMING = "test/real-time/timing*.test.ts";
const PULSEAUDIO = "test/slow/real-time/pulseaudio.test.ts";

interface Stage {
  readonly name: string;
  readonly include: string[];
  readonly exclude?: string[];
  readonly maxWorkers: number;
  readonly testTimeout?: number;
}

const cores = availableParallelism();

/** The stages of each run follow one another, so that heavy work never starves Godot's mixer. */
const RUNS: Record<string, Stage[]> = {
  all: [
    { name: "offline", include: ["test/!(platforms|real-time|slow)/*.test.ts"], maxWorkers: cores },
    // These mostly wait for the mixer, and queue enough sound to share the machine.
    {
      name: "real time",
      include: ["test/real-time/*.test.ts"],
      exclude: [TIMING],
      maxWorkers: 2 * cores + 1,
    },
    // These measure latencies, and so have a core each.
    { name: "timing", include: [TIMING], maxWorkers: cores },
  ],
  slow: [
    { name: "sweeps", include: ["test/slow/*.test.ts"], maxWorkers: cores },
    {
      name: "sanitized",
      include: ["test/slow/real-time/*.test.ts"],
      exclude: [PULSEAUDIO],
      maxWorkers: cores,
    },
    { name: "PulseAudio", include: [PULSEAUDIO], maxWorkers: 1 },
  ],
  quick: [
    {
      name: "quick",
      include: [
        "test/{engine,graph,sound,sequence,formats,tools}/*.test.ts",
        "test/**/{compiled,offline,bake}.test.ts",
      ],
      maxWorkers: cores,
    },
  ],
  // These need cross-compilers, emulators and a display.
  platforms: [
    {
      name: "platforms",
      include: ["test/platforms/*.test.ts"],
      maxWorkers: 2,
      testTimeout: 1_000_000,
    },
  ],
};

export default defineConfig({
  test: {
    projects: RUNS[process.env.TIMBREL_TESTS ?? "all"].map((stage, index) => ({
      test: {
        testTimeout: 300_000,
        hookTimeout: 900_000,
        sequence: { groupOrder: index + 1 },
        ...stage,
      },
    })),
  },
});
