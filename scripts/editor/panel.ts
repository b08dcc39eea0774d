import { isAlive, singleton, type Variant } from "../binding";
import { applyPreset, exportAsWav, presetsByCategory, saveAsPatch } from "./actions";
import { control, EXPAND, iconButton, on } from "./controls";
import { envelopeCurve, filterCurve, waveformCurve } from "./curves";
import { Keyboard } from "./keyboard";
import { Picture } from "./picture";
import type { Preview } from "./preview";
import type { Subject } from "./subject";

function titleOf(presetName: string): string {
  return presetName.replace(
    /(^|_)(fm|ui|[a-z])/g,
    (_, gap, start) => (gap && " ") + start.toUpperCase(),
  );
}

/** The top of the inspector, for a synth or a patch. */
export class SynthPanel {
  readonly root: Variant;
  private readonly waveform = new Picture("Waveform");
  private readonly envelope = new Picture("Envelope");
  private readonly filter = new Picture("Filter");
  private readonly keyboard: Keyboard;
  private soundKey = "";
  private layoutKey: string;

  constructor(
    readonly subject: Subject,
    private readonly preview: Preview,
  ) {
    this.keyboard = new Keyboard({
      press: (note) => preview.press(subject, note),
      lift: () => preview.lift(),
      isDown: (note) => preview.isDown(subject, note),
    });
    const pictures = control(
      "HBoxContainer",
      {},
      this.waveform.root,
      this.envelope.root,
      this.filter.root,
    );
    this.root = control(
      "VBoxContainer",
      { name: "TimbrelPanel" },
      this.toolbar(),
      pictures,
      this.keyboard.root,
    );
    this.layoutKey = subject.layoutKey();
    this.update();
  }

  isAlive(): boolean {
    return isAlive(this.root) && this.subject.isAlive();
  }

  /** Called each frame. Looking catches every source of change: inspector, undo, script, animation. */
  update(): void {
    const { subject } = this;
    const soundKey = subject.soundKey();
    if (soundKey !== this.soundKey) {
      this.soundKey = soundKey;
      this.preview.follow(subject);
      this.waveform.show(waveformCurve(subject));
      this.envelope.show(envelopeCurve(subject));
      this.filter.show(filterCurve(subject), subject.usesFilter());
    }
    // Rebuilding the inspector would pull a slider from under the mouse.
    const layoutKey = subject.layoutKey();
    if (layoutKey !== this.layoutKey && singleton("Input").call("get_mouse_button_mask") === 0) {
      this.layoutKey = layoutKey;
      subject.object.callOnLeaving("notify_property_list_changed");
    }
  }

  private toolbar(): Variant {
    const { subject, preview } = this;
    const button = (name: string, icon: string, tooltip: string, action: () => void): Variant =>
      iconButton(name, icon, tooltip, () => {
        action();
        this.keyboard.root.call("queue_redraw");
      });
    const hold = button("Hold", "Loop", "Hold notes, to hear edits as you make them.", () => {
      preview.isHolding = hold.get("button_pressed");
      preview.lift();
    });
    hold.call("set_toggle_mode", true);
    hold.call("set_pressed_no_signal", preview.isHolding);
    return control(
      "HBoxContainer",
      {},
      button("Play", "Play", "Play a note at the frequency.", () => preview.play(subject)),
      button("Stop", "Stop", "Stop.", () => preview.stop()),
      hold,
      this.presetPicker(),
      button("SavePatch", "Save", "Save as a patch (.tres), beside the scene.", () =>
        saveAsPatch(subject),
      ),
      button("ExportWav", "AudioStreamWAV", "Export a note as a WAV, beside the scene.", () =>
        exportAsWav(subject),
      ),
    );
  }

  private presetPicker(): Variant {
    const picker = control("MenuButton", {
      name: "Presets",
      text: "Presets",
      flat: false,
      size_flags_horizontal: EXPAND,
      theme_type_variation: "Button",
    });
    const menu = picker.call<Variant>("get_popup");
    for (const [category, names] of presetsByCategory()) {
      const submenu = control("PopupMenu", { name: category });
      for (const name of names) submenu.call("add_item", titleOf(name));
      on(submenu, "index_pressed", (index: number) => applyPreset(this.subject, names[index]));
      menu.call("add_submenu_node_item", category, submenu);
    }
    return picker;
  }
}
