import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../../tools/paths";
import { findGodot } from "../../tools/setup/godot";
import { npmTool, run } from "../../tools/shell";
import { canRun } from "../../tools/test-needs";
import { folderWith } from "../support/folders";

test.runIf(canRun("not windows"))(
  "a relative GODOT is taken from where the command was typed, and works from any folder",
  async () => {
    const folder = folderWith();
    symlinkSync(await findGodot(), join(folder, "godot"));
    const script =
      'import { findGodot } from "./tools/setup/godot"; findGodot().then(console.log);';
    const env = { ...process.env, INIT_CWD: folder, GODOT: "./godot" };
    const output = await run([...npmTool("tsx/dist/cli.mjs"), "-e", script], { cwd: ROOT, env });
    expect(output.trim()).toBe(join(folder, "godot"));
  },
);
