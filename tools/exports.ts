// Exports a project for another platform, and runs it there.

import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInBrowser } from "./browser";
import { CACHE } from "./paths";
import { complaints, runGodot } from "./project";
import { findTemplate, type TemplateName } from "./setup/templates";
import { attempt, type Command, Failure, type Outcome } from "./shell";

const WINE: Command =
  process.platform === "win32"
    ? []
    : ["env", `WINEPREFIX=${join(CACHE, "wine")}`, "WINEDEBUG=-all", "wine"];

/** A template that is built here has no physics. On the web, only streams are mixed by Godot. */
const SETTINGS =
  '\n[physics]\n2d/physics_engine="Dummy"\n3d/physics_engine="Dummy"\n[audio]\ngeneral/default_playback_type.web=0\n';

type Options = Record<string, string | boolean>;

const WEB = { platform: "Web", file: "game.html", driver: "AudioWorklet" };
export const PLATFORMS: Record<TemplateName, typeof WEB & { options: Options }> = {
  web: { ...WEB, options: { "variant/extensions_support": true, "variant/thread_support": false } },
  "web-threads": {
    ...WEB,
    options: { "variant/extensions_support": true, "variant/thread_support": true },
  },
  windows: {
    platform: "Windows Desktop",
    file: "game.exe",
    driver: "Dummy",
    options: { "application/modify_resources": false },
  },
};

/** Has Godot export a project to `out`, with its scripts as text and its test data, unless `selection` says otherwise. */
export function exportProject(
  project: string,
  platform: string,
  options: Options,
  out: string,
  how = "--export-release",
  selection: Record<string, string | string[]> = {},
): Promise<Outcome> {
  const preset = {
    name: "Game",
    platform,
    runnable: true,
    export_filter: "all_resources",
    include_filter: "*.f32,*.s16",
    exclude_filter: "",
    script_export_mode: 0,
    ...selection,
  };
  const lines = (values: object): string =>
    Object.entries(values)
      .map(
        ([key, value]) =>
          `${key}=${JSON.stringify(value).replace(/^\[(.*)\]$/, "PackedStringArray($1)")}\n`,
      )
      .join("");
  writeFileSync(
    join(project, "export_presets.cfg"),
    `[preset.0]\n${lines(preset)}[preset.0.options]\n${lines(options)}`,
  );
  mkdirSync(join(out, ".."), { recursive: true });
  return runGodot(project, [how, "Game", out]);
}

/** Runs the exported game with these arguments for its scripts. */
export type Game = (values: readonly string[]) => Promise<Outcome>;

/** Exports a project into its own folder, and returns a function that runs the game. */
export async function exportGame(project: string, name: TemplateName): Promise<Game> {
  const { platform, file, driver, options } = PLATFORMS[name];
  appendFileSync(join(project, "project.godot"), SETTINGS);
  const out = join(project, ".exports", name, file);
  const { status, output } = await exportProject(
    project,
    platform,
    { ...options, "custom_template/release": await findTemplate(name) },
    out,
  );
  if (status !== 0 || complaints(output).length > 0) throw new Failure(output);
  return async (given) => {
    const values = ["--headless", "--audio-driver", driver, "--", ...given];
    if (name !== "windows") return runInBrowser(out, values);
    const outcome = await attempt([...WINE, out, ...values], {
      cwd: join(out, ".."),
      timeout: 240_000,
      killSignal: "SIGKILL",
    });
    return { ...outcome, output: outcome.output.replaceAll("\r", "") };
  };
}
