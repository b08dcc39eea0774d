import { titleOf, type Variant } from "../../binding";
import type { Slider } from "../../checks";
import { LINE_PREFIX } from "../../parameters/table";
import type { EditedSound } from "../sound/edited-sound";
import {
  clearChildren,
  control,
  FILL_BOTH,
  label,
  MOUSE_PASS,
  on,
  SCROLL_DISABLED,
  WRAPPED,
} from "../widgets/controls";
import type { SoundDocument } from "./sound-document";

/** Sliders for what a graph lets its owner change: its lines, and the properties that it reads. */
export class GraphControls {
  private readonly rows = control("VBoxContainer", FILL_BOTH);
  readonly root = control(
    "ScrollContainer",
    {
      name: "Controls",
      horizontal_scroll_mode: SCROLL_DISABLED,
      mouse_filter: MOUSE_PASS,
      ...FILL_BOTH,
    },
    this.rows,
  );
  private sliders = new Map<string, Variant>();
  private shownKey: string | undefined;

  constructor(private readonly soundDocument: SoundDocument) {}

  show(edited: EditedSound): void {
    const controls = edited.graphControls();
    const key = JSON.stringify(controls);
    if (key !== this.shownKey) {
      this.shownKey = key;
      clearChildren(this.rows);
      this.sliders = new Map(controls.map(([name, range]) => [name, this.sliderFor(name, range)]));
      for (const slider of this.sliders.values()) this.rows.call("add_child", slider);
      if (controls.length === 0)
        this.rows.call(
          "add_child",
          label("A Line or a Property in the graph gets a slider here.", WRAPPED),
        );
    }
    for (const [name, slider] of this.sliders)
      slider.call("set_value_no_signal", edited.object.get(name));
  }

  private sliderFor(name: string, range: Slider | undefined): Variant {
    const title = titleOf(name.replace(LINE_PREFIX, ""));
    const step = range?.step ?? 0.001;
    const slider = control("EditorSpinSlider", {
      name: title,
      label: title,
      suffix: range?.unit ?? "",
      step,
      // Godot starts a logarithmic slider at 1 if its minimum is 0.
      min_value: range?.isLogarithmic ? Math.max(range.min, step) : (range?.min ?? 0),
      max_value: range?.sliderMax ?? range?.max ?? 1,
      exp_edit: range?.isLogarithmic ?? false,
      allow_lesser: true,
      allow_greater: true,
    });
    on(slider, "value_changed", (value: number) => {
      this.soundDocument.set(`Set ${title}`, { [name]: value }, true);
      slider.call("set_value_no_signal", this.soundDocument.edited.object.get(name));
    });
    return slider;
  }
}
