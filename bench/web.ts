// In the browser, beside native.

import { cpSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildAddon } from "../tools/build/addon";
import { targetNamed } from "../tools/build/targets";
import { exportGame } from "../tools/exports";
import { ROOT } from "../tools/paths";
import { runGodot, scratchProject } from "../tools/project";
import { figuresIn } from "./godot";
import { figure, type Row } from "./table";

const SCENE =
  '[gd_scene format=3]\n[ext_resource type="Script" path="res://main.gd" id="1"]\n[node name="Main" type="Node"]\nscript = ExtResource("1")\n';
const SETTINGS =
  '[application]\nrun/main_scene="res://main.tscn"\n[audio]\ndriver/mix_rate.web=48000';

export async function webRows(): Promise<Row[]> {
  await buildAddon([targetNamed("web.nothreads")]);
  const project = scratchProject([], SETTINGS);
  try {
    cpSync(join(ROOT, "bench", "portable.gd"), join(project, "main.gd"));
    writeFileSync(join(project, "main.tscn"), SCENE);
    const native = figuresIn(await runGodot(project, []));
    const web = figuresIn(await (await exportGame(project, "web"))([]));
    const row = (work: string, name: string, unit: string): Row => [
      `${work}: native; Chromium`,
      `${figure(native[name], unit)}; ${figure(web[name], unit)}, ${figure(web[name] / native[name], "×")}`,
      "",
    ];
    return [
      row("A voice of lead_saw", "voice_ns", " ns"),
      row("The demo's song, share of a core", "song_percent", "%"),
    ];
  } finally {
    rmSync(project, { recursive: true });
  }
}
