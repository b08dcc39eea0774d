import { existsSync, rmSync } from "node:fs";
import { buildAddon } from "../tools/build/addon";
import { scratchProject } from "../tools/project";
import { startPulseAudio } from "../tools/pulseaudio";
import { findGodot } from "../tools/setup/godot";
import { Failure, show } from "../tools/shell";
import { SOUNDFONT } from "./fluidsynth";

/** Plays a busy game for so many minutes. It fails on an error, or on memory that keeps growing. */
export default async function soak([minutes = ""]: string[]): Promise<void> {
  if (!(Number(minutes) > 0)) throw new Failure("Usage: npm run soak -- MINUTES");
  if (!existsSync(SOUNDFONT))
    throw new Failure(`The soak needs ${SOUNDFONT}, from Debian's timgm6mb-soundfont.`);
  await buildAddon();
  const project = scratchProject(["bench", "scenes"]);
  const pulse = process.platform === "linux" ? await startPulseAudio() : undefined;
  try {
    const godot = [await findGodot(), "--headless", "--path", project];
    const game = [
      ...(pulse?.godotArguments ?? []),
      "-s",
      "bench/soak.gd",
      "--",
      minutes,
      SOUNDFONT,
    ];
    await show([...godot, ...game], { env: { ...process.env, ...pulse?.env } });
  } finally {
    pulse?.stop();
    rmSync(project, { recursive: true });
  }
}
