import {
  argument,
  BOOL,
  callStatic,
  GodotObject,
  godotClass,
  int,
  isInstanceOf,
  STRING,
  titleOf,
  type Variant,
  virtual,
} from "../../binding";
import { ANY_OBJECT, HIDDEN } from "../declarations";
import { EditedSound } from "../sound/edited-sound";
import { InspectorToolbar, notice, type PanelActions } from "./inspector-toolbar";

const EDITED_CLASSES = ["Synth", "SynthPatch", "SynthGraph", "SynthSequence"];
/** Godot would spell these with "Fm". */
const LABELS: Record<string, string> = {
  mod_to_fm: titleOf("to_fm"),
  velocity_to_fm: titleOf("velocity_to_fm"),
};

@godotClass({ name: "TimbrelInspectorPlugin", base: "EditorInspectorPlugin", ...HIDDEN })
export class InspectorPlugin extends GodotObject {
  /** The editor plugin sets this. */
  panelActions!: PanelActions;
  /** The inspector frees its parts, and asks for new ones, whenever it is rebuilt. */
  toolbars: InspectorToolbar[] = [];
  /**
   * This guards against recursion, since making a property's usual editor asks every plugin again.
   */
  private isRelabelling = false;

  @virtual({ arguments: [ANY_OBJECT], result: BOOL })
  _can_handle(object: unknown): boolean {
    return EDITED_CLASSES.some((name) => isInstanceOf(object, name));
  }

  @virtual({ arguments: [ANY_OBJECT] })
  _parse_begin(object: Variant): void {
    this.self.call("add_custom_control", this.partFor(object));
  }

  @virtual({
    arguments: [
      ANY_OBJECT,
      argument("type", int()),
      argument("name", STRING),
      argument("hint", int()),
      argument("hint_string", STRING),
      argument("usage", int()),
      argument("wide", BOOL),
    ],
    result: BOOL,
  })
  _parse_property(
    object: Variant,
    type: number,
    name: string,
    hint: number,
    hintString: string,
    usage: number,
  ): boolean {
    if (this.isRelabelling || !Object.hasOwn(LABELS, name)) return false;
    this.isRelabelling = true;
    const editor = callStatic(
      "EditorInspector",
      "instantiate_property_editor",
      object,
      type,
      name,
      hint,
      hintString,
      usage,
    );
    this.isRelabelling = false;
    this.self.call("add_property_editor", name, editor, false, LABELS[name]);
    return true;
  }

  /** This is called each frame. */
  update(): void {
    this.toolbars = this.toolbars.filter((toolbar) => toolbar.isAlive());
    for (const toolbar of this.toolbars) toolbar.update();
  }

  private partFor(object: Variant): Variant {
    const edited = EditedSound.of(object);
    if (edited)
      return this.toolbars[this.toolbars.push(new InspectorToolbar(edited, this.panelActions)) - 1]
        .root;
    if (object.call("is_class", "SynthSequence"))
      return notice("Its tracks and notes are in the Synth panel.", "Edit Song", () =>
        this.panelActions.openStream(object),
      );
    return notice("Its signals are in the Synth panel.", "Edit Graph", () =>
      this.panelActions.openGraph(object),
    );
  }
}
