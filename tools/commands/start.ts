import { join } from "node:path";
import { buildAddon } from "../build/addon";
import { BUILD, ROOT } from "../paths";
import { complaints, runGodot } from "../project";
import { findGodot } from "../setup/godot";
import { Failure, progress, show } from "../shell";

function hasDisplay(): boolean {
  return (
    process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

export default async function start(): Promise<void> {
  await buildAddon();
  if (hasDisplay()) return show([await findGodot(), "--path", ROOT]);

  progress("There is no display, so Godot plays a phrase headless and records it...");
  const path = join(BUILD, "phrase.wav");
  const { status, output } = await runGodot(ROOT, ["-s", "scenes/record_phrase.gd", "--", path]);
  if (status !== 0 || complaints(output).length > 0) throw new Failure(output);
  console.log(path);
}
