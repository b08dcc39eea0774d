import { mkdirSync } from "node:fs";
import { ROOT } from "./paths";
import { complaints, runGodot } from "./project";
import { Failure } from "./shell";

/** The clips that scenes/showreel.gd renders, and that the README links to. */
export const CLIPS = ["effects", "instruments", "song-natural", "song-classic"];

/** Has Godot write a WAV for each clip into `folder`, and all of them in a row as showreel.wav. */
export async function renderShowreel(folder: string, project = ROOT): Promise<void> {
  mkdirSync(folder, { recursive: true });
  const { status, output } = await runGodot(project, ["-s", "scenes/showreel.gd", "--", folder]);
  if (status !== 0 || complaints(output).length > 0) throw new Failure(output);
}
