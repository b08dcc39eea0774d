import {
  addonFolder,
  argument,
  BOOL,
  builtIn,
  GodotObject,
  godotClass,
  host,
  Notification,
  STRING,
  type Variant,
  virtual,
} from "../binding";
import { ANY_OBJECT, HIDDEN } from "./declarations";
import "./importer";
import { SynthPanel } from "./panel";
import { Preview } from "./preview";
import { Subject } from "./subject";

export const PLUGIN_CLASS = "TimbrelEditorPlugin";

@godotClass({ name: "TimbrelInspectorPlugin", base: "EditorInspectorPlugin", ...HIDDEN })
class InspectorPlugin extends GodotObject {
  preview: Preview | undefined;
  /** The inspector frees its panels, and asks for new ones, whenever it is rebuilt. */
  panels: SynthPanel[] = [];

  @virtual({ arguments: [ANY_OBJECT], result: BOOL })
  _can_handle(object: unknown): boolean {
    return Subject.of(object) !== undefined;
  }

  @virtual({ arguments: [ANY_OBJECT] })
  _parse_begin(object: unknown): void {
    const subject = Subject.of(object);
    if (!subject || !this.preview) return;
    const panel = new SynthPanel(subject, this.preview);
    this.panels.push(panel);
    this.self.call("add_custom_control", panel.root);
  }

  update(): void {
    this.panels = this.panels.filter((panel) => panel.isAlive());
    for (const panel of this.panels) panel.update();
    this.preview?.stopUnlessFor(this.panels.map(({ subject }) => subject));
  }
}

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

@godotClass({ name: PLUGIN_CLASS, base: "EditorPlugin", ...HIDDEN })
export class EditorPlugin extends GodotObject {
  private inspector: Variant | undefined;
  private exporter: Variant | undefined;
  private importer: Variant | undefined;

  protected override onNotification(what: Notification): void {
    if (what === Notification.EnterTree) {
      this.inspector = host.create("TimbrelInspectorPlugin");
      this.exporter = host.create("TimbrelExportPlugin");
      (InspectorPlugin.of(this.inspector) as InspectorPlugin).preview = new Preview(this.self);
      this.self.call("add_inspector_plugin", this.inspector);
      this.self.call("add_export_plugin", this.exporter);
      this.importer = host.create("TimbrelMidiImporter");
      this.self.call("add_import_plugin", this.importer);
      this.self.call("set_process_internal", true);
    } else if (what === Notification.InternalProcess) {
      InspectorPlugin.of(this.inspector)?.update();
    } else if (what === Notification.ExitTree) {
      this.self.call("remove_inspector_plugin", this.inspector);
      this.self.call("remove_export_plugin", this.exporter);
      this.self.call("remove_import_plugin", this.importer);
      this.importer = undefined;
      this.inspector = undefined;
      this.exporter = undefined;
    }
  }
}
