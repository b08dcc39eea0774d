import { Waveform } from "../scripts/engine/protocol";
import { BIN_HERTZ, binNear, decibels } from "../tools/spectrum";
import { polyBlepSpectrum, toneSpectrum } from "./aliasing";

const WIDTH = 720;
const HEIGHT = 170;
const FLOOR_DECIBELS = -120;

function panel(title: string, bins: Float64Array, fundamental: number, top: number): string[] {
  const x = (hertz: number): string => ((WIDTH * hertz) / 24000).toFixed(1);
  const y = (level: number): string => ((HEIGHT * level) / FLOOR_DECIBELS).toFixed(1);
  const stems = (isHarmonic: boolean): string =>
    [...bins.entries()]
      .map(([bin, level]) => [bin, decibels(level / bins[fundamental])])
      .filter(([bin, level]) => level > FLOOR_DECIBELS && (bin % fundamental === 0) === isHarmonic)
      .map(([bin, level]) => `M${x(bin * BIN_HERTZ)} ${HEIGHT}V${y(level)}`)
      .join("");
  return [
    `<g transform="translate(60 ${top})"><text y="-10" font-weight="bold">${title}</text>`,
    ...[0, -40, -80, -120].map(
      (level) =>
        `<path d="M0 ${y(level)}H${WIDTH}" stroke="#ddd"/><text x="-6" y="${y(level)}" dy="4" text-anchor="end">${level} dB</text>`,
    ),
    ...[0, 4, 8, 12, 16, 20, 24].map(
      (khz) =>
        `<text x="${x(1000 * khz)}" y="${HEIGHT + 16}" text-anchor="middle">${khz} kHz</text>`,
    ),
    `<path d="${stems(false)}" stroke="#d9480f"/><path d="${stems(true)}" stroke="#1864ab" stroke-width="3"/></g>`,
  ];
}

/** A sawtooth at C8, as an SVG. */
export function spectrumPlot(): string {
  const bin = binNear(4186);
  return [
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 810 460" font-family="sans-serif" font-size="12">',
    '<rect width="810" height="460" fill="#fff"/>',
    ...panel(
      "Timbrel: harmonics in blue, aliases in red",
      toneSpectrum({ waveform: Waveform.Sawtooth }, bin),
      bin,
      30,
    ),
    ...panel("Two-point polyBLEP", polyBlepSpectrum(bin), bin, 260),
    "</svg>\n",
  ].join("\n");
}
