import { readFileSync } from "node:fs";
import { join } from "node:path";
import { writeIfChanged } from "../cache";
import { csharpWrappers } from "../help/csharp";
import { helpPages } from "../help/xml";
import { ADDON, BUILD, ROOT } from "../paths";
import { installAssets } from "./assets";
import { bundleEditor, loadDeclarations } from "./bundle";
import { installEngine } from "./engine";
import { buildLibrary } from "./library";
import { hostTarget, type Target, withCompiler } from "./targets";

/** Lets a game load the extension without the editor having imported the project first. */
export function listExtension(project: string): void {
  writeIfChanged(
    join(project, ".godot", "extension_list.cfg"),
    "res://addons/timbrel/timbrel.gdextension\n",
  );
}

/** Completes addons/timbrel. */
export async function buildAddon(targets: readonly Target[] = [hostTarget()]): Promise<void> {
  await installEngine();
  installAssets();
  const declarations = await loadDeclarations();
  writeIfChanged(join(ADDON, "editor.js"), await bundleEditor(helpPages(declarations)));
  writeIfChanged(join(ADDON, "csharp", "Timbrel.cs"), csharpWrappers(declarations));
  // Godot's .NET editor refuses to export a project that has a C# file and no solution. This hides
  // the file from Godot, while the C# compiler still finds it.
  writeIfChanged(join(ADDON, "csharp", ".gdignore"), "");
  for (const target of targets) {
    writeIfChanged(
      join(ADDON, "bin", target.library),
      readFileSync(await buildLibrary(await withCompiler(target))),
    );
  }
  for (const name of ["LICENSE", "THIRD-PARTY-NOTICES.md"]) {
    writeIfChanged(join(ADDON, name), readFileSync(join(ROOT, name)));
  }
  for (const folder of [BUILD, join(ROOT, "node_modules")])
    writeIfChanged(join(folder, ".gdignore"), "");
  listExtension(ROOT);
}
