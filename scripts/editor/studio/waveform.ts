import { extremes, type Note } from "../sound/note";
import { timeTicks } from "../widgets/axes";
import { themeColor } from "../widgets/controls";
import { type Plot, spread } from "../widgets/plot";

const MOST_COLUMNS = 400;

function spell(value: number): string {
  return Math.abs(value) >= 1000
    ? `${Number((value / 1000).toPrecision(2))}k`
    : `${Number(value.toPrecision(2))}`;
}

/**
 * Draws a waveform scaled to the plot's height. The axis shows each sample multiplied by `gain`.
 */
export function showWaveform(plot: Plot, { pairs, seconds }: Note, gain = 1): void {
  const spans = extremes(pairs, Math.min(MOST_COLUMNS, pairs.length / 2));
  const peak = Math.max(...spans.map(([low, high]) => Math.max(-low, high))) || 1 / gain;
  const hasNegatives = spans.some(([low]) => low < 0);
  const heightOf = (value: number): number =>
    hasNegatives ? 0.5 + (0.5 * value) / peak : value / peak;
  plot.xTicks = timeTicks(seconds);
  plot.yTicks = (hasNegatives ? [-peak, 0, peak] : [0, peak]).map((value) => [
    heightOf(value),
    spell(gain * value),
  ]);
  const [lows, highs] = [0, 1].map((side) => spread(spans.map((span) => heightOf(span[side]))));
  const strokes = spans.flatMap((_, i) => [
    lows[2 * i],
    lows[2 * i + 1],
    highs[2 * i],
    highs[2 * i + 1],
  ]);
  plot.show(() => {
    const color = themeColor("accent_color");
    plot.drawStrokes(strokes, color, Math.ceil(plot.area()[2] / (spans.length - 1)));
    plot.drawCurve(highs, color);
  });
}
