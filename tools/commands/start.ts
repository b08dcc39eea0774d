import { join } from "node:path";
import { buildAddon } from "../build/addon";
import { BUILD, ROOT } from "../paths";
import { findGodot } from "../setup/godot";
import { progress, show } from "../shell";
import { renderShowreel } from "../showreel";

function hasDisplay(): boolean {
  return (
    process.platform !== "linux" || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
  );
}

export default async function start(): Promise<void> {
  await buildAddon();
  if (hasDisplay()) return show([await findGodot(), "--path", ROOT]);

  progress("There is no display, so Godot records the showreel...");
  const folder = join(BUILD, "showreel");
  await renderShowreel(folder);
  console.log(join(folder, "showreel.wav"));
}
