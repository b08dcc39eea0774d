import { FilterMode } from "../../engine/protocol";
import { filterCurve, hasStockFilter, heightOfGain } from "../sound/curves";
import type { EditedSound } from "../sound/edited-sound";
import { hertzAt, placeOfHertz, spellHertz } from "../widgets/axes";
import { themeColor } from "../widgets/controls";
import { type DragTarget, type Handle, Handles } from "../widgets/handles";
import { Plot, spread } from "../widgets/plot";

/** The handle's height with no resonance. It is at the top with the most. */
const FLAT_HEIGHT = heightOfGain(Math.SQRT1_2);

function within(value: number): number {
  return Math.min(Math.max(value, 0), 1);
}

function handleOf(edited: EditedSound): Handle {
  const { filter_mode, filter_cutoff, filter_resonance } = edited.sound();
  const isOff = filter_mode === FilterMode.Off;
  return {
    place: [
      within(placeOfHertz(filter_cutoff)),
      FLAT_HEIGHT + (1 - FLAT_HEIGHT) * filter_resonance,
    ],
    color: "accent_color",
    text: isOff
      ? "Drag for a low-pass"
      : `${spellHertz(filter_cutoff)}, resonance ${filter_resonance.toFixed(2)}`,
    valuesAt: ([x, y]) => ({
      filter_mode: isOff ? FilterMode.Lowpass : filter_mode,
      filter_resonance: Number(within((y - FLAT_HEIGHT) / (1 - FLAT_HEIGHT)).toFixed(2)),
      filter_cutoff: Number(hertzAt(within(x)).toPrecision(3)),
    }),
  };
}

export class FilterPicture {
  readonly plot = new Plot("Filter", 84);
  private readonly handles: Handles;

  constructor(target: DragTarget) {
    this.handles = new Handles(this.plot, target);
    this.plot.xTicks = [100, 1000, 10000].map((hertz) => [placeOfHertz(hertz), spellHertz(hertz)]);
    this.plot.yTicks = [-24, 0, 24].map((decibels) => [
      heightOfGain(10 ** (decibels / 20)),
      decibels === 0 ? "0 dB" : `${decibels}`,
    ]);
  }

  show(edited: EditedSound): void {
    const { plot, handles } = this;
    const isHeard = hasStockFilter(edited);
    const curve = spread(filterCurve(edited));
    handles.list = [handleOf(edited)];
    plot.caption = isHeard ? "Filter" : "Filter, off";
    plot.show(() => {
      plot.drawCurve(curve, isHeard ? themeColor("accent_color") : themeColor("font_color", 0.3));
      handles.draw();
    });
  }
}
