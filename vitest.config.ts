import { defineConfig } from "vitest/config";

const FILES = {
  all: ["test/!(platforms)/*.test.ts"],
  quick: [
    "test/{engine,graph,sound,sequence,formats,tools}/*.test.ts",
    "test/**/{compiled,offline,bake}.test.ts",
  ],
  // These need cross-compilers, emulators and a display.
  platforms: ["test/platforms/*.test.ts"],
};
const chosen = (process.env.TIMBREL_TESTS ?? "all") as keyof typeof FILES;

export default defineConfig({
  test: {
    include: FILES[chosen],
    // Suites in Godot record its mixer in real time, and must not starve each other.
    fileParallelism: chosen === "quick",
    maxWorkers: "100%",
    testTimeout: 300_000,
    hookTimeout: 900_000,
  },
});
