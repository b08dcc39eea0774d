import {
  argument,
  BOOL,
  callStatic,
  GodotObject,
  godotClass,
  int,
  isAlive,
  isInstanceOf,
  STRING,
  titleOf,
  type Variant,
  virtual,
} from "../../binding";
import { ANY_OBJECT, HIDDEN } from "../declarations";
import { LAYERED_SOUNDS } from "../layers/layers-document";
import { EditedSound } from "../sound/edited-sound";
import { InspectorToolbar, notice, type PanelActions } from "./inspector-toolbar";

const EDITED_CLASSES = ["Synth", "SynthPatch", "SynthGraph", "SynthSequence"];
/** Godot would spell these with "Fm". */
const LABELS: Record<string, string> = {
  mod_to_fm: titleOf("to_fm"),
  velocity_to_fm: titleOf("velocity_to_fm"),
};

function isLayered(object: unknown): boolean {
  return LAYERED_SOUNDS.accepts(object) && object.get<number>("stream_count") > 0;
}

@godotClass({ name: "TimbrelInspectorPlugin", base: "EditorInspectorPlugin", ...HIDDEN })
export class InspectorPlugin extends GodotObject {
  /** The editor plugin sets this. */
  panelActions!: PanelActions;
  /** The inspector frees its parts, and asks for new ones, whenever it is rebuilt. */
  toolbars: InspectorToolbar[] = [];
  private parts: { readonly object: Variant; readonly root: Variant }[] = [];
  /**
   * This guards against recursion, since making a property's usual editor asks every plugin again.
   */
  private isRelabelling = false;

  @virtual({ arguments: [ANY_OBJECT], result: BOOL })
  _can_handle(object: unknown): boolean {
    return EDITED_CLASSES.some((name) => isInstanceOf(object, name)) || isLayered(object);
  }

  @virtual({ arguments: [ANY_OBJECT] })
  _parse_begin(object: Variant): void {
    const root = this.partFor(object);
    this.parts.push({ object, root });
    this.self.call("add_custom_control", root);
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
    this.parts = this.parts.filter(({ root }) => isAlive(root));
    this.toolbars = this.toolbars.filter((toolbar) => toolbar.isAlive());
    for (const toolbar of this.toolbars) toolbar.update();
  }

  /** Returns Timbrel's objects in the inspector, in the order that they were unfolded. */
  shownObjects(): Variant[] {
    return this.parts.map(({ object }) => object);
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
    if (isLayered(object))
      return notice("Its layers are in the Synth panel.", "Edit Layers", () =>
        this.panelActions.openStream(object),
      );
    return notice("Its signals are in the Synth panel.", "Edit Graph", () =>
      this.panelActions.openGraph(object),
    );
  }
}
