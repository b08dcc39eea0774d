import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { partsOf } from "../../scripts/control/command-channel";
import { DEFAULT_SOUND } from "../../scripts/parameters/table";
import { STOCK_VOICE } from "../../scripts/sound/stock-voice";
import { buildHarness } from "../../tools/build/harness";
import { hostTarget } from "../../tools/build/targets";
import { run } from "../../tools/shell";
import { canRun } from "../../tools/test-needs";
import { sanitizedSuite } from "../support/sanitized";

const target = hostTarget();

describe.runIf(canRun("sanitizers"))("on Linux", () => {
  for (const suite of ["api", "banks", "graphs", "sequences"]) sanitizedSuite(suite);

  test("under ThreadSanitizer the mixing thread has no race, loses nothing, and never waits or allocates", async () => {
    const wraps = ["malloc", "calloc", "mmap", "pthread_mutex_lock", "sched_yield"].map(
      (name) => `-Wl,--wrap=${name}`,
    );
    const harness = await buildHarness("threads", target, [
      "-O1",
      "-g",
      "-fsanitize=thread",
      ...wraps,
    ]);
    const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
    // To the engine, a copy of a graph is another program.
    for (const [name, graph, capacity] of [
      ["small", STOCK_VOICE, 64],
      ["large", { ...STOCK_VOICE }, 65536],
    ]) {
      const config = { graph, lines: new Map(), voiceLimit: 0, capacity };
      writeFileSync(join(folder, name), partsOf(config, DEFAULT_SOUND)[0]);
    }
    writeFileSync(join(folder, "program"), STOCK_VOICE.words);
    const output = await run([harness, "small", "large", "program"], { cwd: folder }).finally(() =>
      rmSync(folder, { recursive: true }),
    );
    expect(output).toBe("started 20000, wrong 0, forbidden 0\n");
  });
});
