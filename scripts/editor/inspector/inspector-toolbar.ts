import { defer, isAlive, singleton, type Variant } from "../../binding";
import { filterCurve, hasStockFilter, outlineCurve, waveformCurve } from "../sound/curves";
import type { EditedSound } from "../sound/edited-sound";
import type { Preview } from "../sound/preview";
import {
  button,
  control,
  editor,
  isShown,
  label,
  now,
  row,
  themeColor,
  WRAPPED,
} from "../widgets/controls";
import { Plot, spread } from "../widgets/plot";

const HEIGHT = 58;

/** What the inspector's toolbar needs from the bottom panel. */
export interface PanelActions {
  readonly preview: Preview;
  openSound(object: Variant): void;
  openGraph(object: Variant): void;
  openStream(object: Variant): void;
  editCopy(preset: Variant): void;
}

function showCurve(plot: Plot, heights: number[], isActive = true): void {
  plot.show(() =>
    plot.drawCurve(
      spread(heights),
      isActive ? themeColor("accent_color") : themeColor("font_color", 0.3),
    ),
  );
}

/** `onPressed` may rebuild the inspector, and so free the button. */
export function notice(text: string, name: string, onPressed: () => void): Variant {
  return row(
    label(text, WRAPPED),
    button(name.replaceAll(" ", ""), { text: name, tooltip: "" }, () => defer(editor(), onPressed)),
  );
}

/** The pictures and buttons at the top of the inspector, for a synth or a patch. */
export class InspectorToolbar {
  readonly root: Variant;
  private readonly plots = ["Wave", "Level", "Filter"].map((name) => new Plot(name, HEIGHT));
  private readonly graphNotice: Variant;
  private soundKey = "";
  private layoutKey: string;
  private nextRenderSeconds = 0;

  constructor(
    readonly edited: EditedSound,
    panelActions: PanelActions,
  ) {
    const { object } = edited;
    const buttons = control(
      "VBoxContainer",
      {},
      button("Play", { icon: "Play", tooltip: "Play the note." }, () =>
        panelActions.preview.play(edited),
      ),
      button("OpenPanel", { icon: "Edit", tooltip: "Open the Synth panel." }, () =>
        panelActions.openSound(object),
      ),
    );
    this.graphNotice = notice("A graph replaces the stock voice.", "Edit Graph", () =>
      panelActions.openGraph(object),
    );
    const presetNotice = edited.isShipped()
      ? [
          notice("This preset came with the addon.", "Edit a Copy", () =>
            panelActions.editCopy(object),
          ),
        ]
      : [];
    this.root = control(
      "VBoxContainer",
      { name: "TimbrelStrip" },
      row(buttons, ...this.plots.map(({ root }) => root)),
      ...presetNotice,
      this.graphNotice,
    );
    this.graphNotice.call("set_visible", edited.graph() !== null);
    this.layoutKey = edited.layoutKey();
  }

  isAlive(): boolean {
    return isAlive(this.root) && this.edited.isAlive();
  }

  /**
   * This is called each frame. Polling catches every source of change: the inspector, undo, scripts
   * and animations.
   */
  update(): void {
    const { edited } = this;
    const soundKey = edited.soundKey();
    if (soundKey !== this.soundKey && isShown(this.root) && now() >= this.nextRenderSeconds) {
      const start = now();
      const [wave, level, filter] = this.plots;
      showCurve(wave, waveformCurve(edited));
      showCurve(level, outlineCurve(edited));
      showCurve(filter, filterCurve(edited), hasStockFilter(edited));
      this.soundKey = soundKey;
      this.nextRenderSeconds = start + 3 * (now() - start);
    }
    // Rebuilding the inspector would pull a slider from under the mouse.
    const layoutKey = edited.layoutKey();
    if (layoutKey !== this.layoutKey && singleton("Input").call("get_mouse_button_mask") === 0) {
      this.layoutKey = layoutKey;
      edited.object.callOnLeaving("notify_property_list_changed");
    }
  }
}
