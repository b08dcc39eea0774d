import {
  addonFolder,
  argument,
  builtIn,
  GodotObject,
  godotClass,
  STRING,
  virtual,
} from "../binding";
import { HIDDEN } from "./declarations";

@godotClass({ name: "TimbrelExportPlugin", base: "EditorExportPlugin", ...HIDDEN })
export class ExportPlugin extends GodotObject {
  @virtual({ result: STRING })
  _get_name(): string {
    return "Timbrel";
  }

  @virtual({
    arguments: [
      argument("path", STRING),
      argument("type", STRING),
      argument("features", builtIn("PackedStringArray")),
    ],
  })
  _export_file(path: string): void {
    const folder = addonFolder();
    if (path.startsWith(`${folder}/icons/`) || path === `${folder}/editor.js`)
      this.self.call("skip");
  }
}
