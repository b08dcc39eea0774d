import { cpSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { listExtension } from "./build/addon";
import { ROOT } from "./paths";
import { findGodot } from "./setup/godot";
import { attempt, type Outcome } from "./shell";

/** A throwaway project with the built addon and these folders of the checkout. */
export function scratchProject(folders: readonly string[], moreSettings = ""): string {
  const project = mkdtempSync(join(tmpdir(), "timbrel-"));
  for (const folder of ["addons/timbrel", ...folders]) {
    cpSync(join(ROOT, folder), join(project, folder), { recursive: true });
  }
  writeFileSync(
    join(project, "project.godot"),
    `${readFileSync(join(ROOT, "project.godot"), "utf8")}\n${moreSettings}\n`,
  );
  listExtension(project);
  return project;
}

/** With these Godot has a window for real input, and spends no time on drawing it. */
const WINDOWED = [
  "--single-window",
  "--position",
  "0,0",
  "--resolution",
  "1600x1000",
  "--rendering-driver",
  "dummy",
];

/** Runs Godot, headless unless `env` names a DISPLAY. A run that hangs is ended, and has a null status. */
export async function runGodot(
  project: string,
  values: readonly string[],
  env: NodeJS.ProcessEnv = {},
): Promise<Outcome> {
  const screen = env.DISPLAY ? WINDOWED : ["--headless"];
  return attempt([await findGodot(), ...screen, "--path", project, ...values], {
    env: { ...process.env, ...env },
    timeout: 600_000,
    killSignal: "SIGKILL",
  });
}

/** The lines in which Godot reports an error or a warning, but for the editor's own of the dummy renderer. */
export function complaints(output: string): string[] {
  return output
    .split("\n")
    .filter((line) => /\b(ERROR|WARNING):|handle_crash|runtime error:/.test(line))
    .filter((line) => !line.includes("theme color 'dummy_color'"));
}
