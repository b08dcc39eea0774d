import { copyFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { blueprintOf } from "../../scripts/control/command-channel";
import { DEFAULT_SOUND } from "../../scripts/parameters/table";
import { STOCK_VOICE } from "../../scripts/sound/stock-voice";
import { compile, link, OWN_FLAGS } from "../../tools/build/compiler";
import { buildHarness } from "../../tools/build/harness";
import { buildLibrary } from "../../tools/build/library";
import { hostTarget } from "../../tools/build/targets";
import { ROOT } from "../../tools/paths";
import { run } from "../../tools/shell";
import { godotSuite } from "../support/godot-suite";

const target = hostTarget();

async function useSanitizedLibrary(project) {
  const flags = ["-O1", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
  const unstripped = { ...target, linkFlags: ["-shared", "-pthread", "-lm"] };
  copyFileSync(
    await buildLibrary(unstripped, flags),
    join(project, "addons/timbrel/bin", target.library),
  );
  const shim = {
    path: join(ROOT, "native/harness/plain_dlopen.c"),
    flags: OWN_FLAGS,
    includes: [],
  };
  const preloads = [
    await link(target, "plain_dlopen.so", await compile(target, [shim]), ["-shared"]),
    (await run([target.compiler, "-print-file-name=libasan.so"])).trim(),
  ];
  return {
    LD_PRELOAD: preloads.join(":"),
    ASAN_OPTIONS: "verify_asan_link_order=0:alloc_dealloc_mismatch=0",
  };
}

// Preloading a sanitizer into a stock Godot, and the linker's --wrap, are Linux's.
describe.runIf(process.platform === "linux")("on Linux", () => {
  for (const suite of [
    "api",
    "bad_input",
    "banks",
    "graphs",
    "patches",
    "streams",
    "sequences",
    "sweeps",
    "lifecycle",
    "random_calls",
  ]) {
    godotSuite(suite, {
      title: `${suite} under AddressSanitizer and UBSan`,
      prepare: useSanitizedLibrary,
    });
  }

  test("under ThreadSanitizer the mixing thread has no race, loses nothing, and never waits or allocates", async () => {
    const wraps = ["malloc", "calloc", "pthread_mutex_lock", "sched_yield"].map(
      (name) => `-Wl,--wrap=${name}`,
    );
    const harness = await buildHarness("threads", target, [
      "-O1",
      "-g",
      "-fsanitize=thread",
      ...wraps,
    ]);
    const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
    const rig = {
      graph: STOCK_VOICE,
      lines: new Map(),
      sampleRate: 48000,
      voices: 1,
      voiceLimit: 0,
      capacity: 64,
    };
    writeFileSync(join(folder, "setup"), blueprintOf(rig, DEFAULT_SOUND).parts[0]);
    writeFileSync(join(folder, "program"), STOCK_VOICE.words);
    const output = await run([harness, "setup", "program"], { cwd: folder }).finally(() =>
      rmSync(folder, { recursive: true }),
    );
    expect(output).toBe("started 20000, wrong 0, forbidden 0\n");
  });
});
