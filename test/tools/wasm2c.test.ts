import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { buildEngine } from "../../tools/build/engine";
import { findWasm2c } from "../../tools/setup/wasm2c";
import { npmTool, run } from "../../tools/shell";
import { folderWith } from "../support/folders";

afterEach(() => vi.unstubAllEnvs());

async function engineInC(wasm2c) {
  const cwd = folderWith();
  const wasm = join(await buildEngine(), "module.wasm");
  await run([...wasm2c, wasm, "--module-name=module", "--output=module.c"], { cwd });
  return readFileSync(join(cwd, "module.c"));
}

test("without micromamba, npm's wasm2c is taken, and writes the same C", async () => {
  const preferred = await engineInC(await findWasm2c());
  vi.stubEnv("PATH", "");
  const fallback = await findWasm2c();
  expect(fallback).toEqual(npmTool("wabt/bin/wasm2c"));
  expect((await engineInC(fallback)).equals(preferred)).toBe(true);
});
