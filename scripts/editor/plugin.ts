import {
  BOOL,
  GodotObject,
  godotClass,
  host,
  Notification,
  type Variant,
  virtual,
} from "../binding";
import { ANY_OBJECT, HIDDEN } from "./declarations";
import "./export/export-plugin";
import { EditorController } from "./controller";
import { isSame } from "./document/ownership";
import { addImporters, removeImporters } from "./import/importers";
import { declareProjectSettings } from "./project-settings";
import { guardSceneReloads } from "./scene-reload";
import { markPresetsUnedited } from "./sound/preset-guard";
import { stayLoadedUntilQuit } from "./unloading";
import { inspected } from "./widgets/controls";

export const PLUGIN_CLASS = "TimbrelEditorPlugin";

@godotClass({ name: PLUGIN_CLASS, base: "EditorPlugin", ...HIDDEN })
export class EditorPlugin extends GodotObject {
  private parts: { controller: EditorController; exporter: Variant } | undefined;

  /**
   * The plugin only takes the inspector's outermost object. Godot lets a plugin have one unfolded
   * resource at a time, and would free the inspector of a song under the click that unfolds its patch.
   */
  @virtual({ arguments: [ANY_OBJECT], result: BOOL })
  _handles(object: unknown): boolean {
    return isSame(object, inspected()) && (this.parts?.controller.handles(object) ?? false);
  }

  @virtual({ arguments: [ANY_OBJECT] })
  _edit(object: unknown): void {
    this.parts?.controller.select(object);
  }

  @virtual()
  _apply_changes(): void {
    markPresetsUnedited();
    this.parts?.controller.applyChanges();
  }

  protected override onNotification(what: Notification): void {
    const { self, parts } = this;
    if (what === Notification.EnterTree) {
      const exporter = host.create("TimbrelExportPlugin");
      this.parts = { controller: new EditorController(self), exporter };
      self.call("add_export_plugin", exporter);
      addImporters(self);
      declareProjectSettings();
      stayLoadedUntilQuit(self);
      guardSceneReloads(self);
      self.call("set_process_internal", true);
    } else if (what === Notification.InternalProcess) {
      parts?.controller.update();
    } else if (what === Notification.ExitTree && parts) {
      this.parts = undefined;
      parts.controller.close();
      self.call("remove_export_plugin", parts.exporter);
      removeImporters(self);
    }
  }
}
