import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    // `npm run test:platforms` runs test/platforms, which needs cross-compilers and emulators.
    include: [
      process.env.TIMBREL_PLATFORMS ? "test/platforms/*.test.ts" : "test/!(platforms)/*.test.ts",
    ],
    // Suites in Godot record its mixer in real time, and must not starve each other.
    fileParallelism: false,
    testTimeout: 300_000,
    hookTimeout: 900_000,
  },
});
