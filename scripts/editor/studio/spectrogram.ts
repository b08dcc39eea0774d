import { callStatic, host, type Variant } from "../../binding";
import { transform } from "../../graph/fourier";
import { type Note, PICTURE_RATE } from "../sound/note";
import { hertzAt, placeOfHertz, timeTicks } from "../widgets/axes";
import { now, rectangle } from "../widgets/controls";
import { Plot } from "../widgets/plot";

const [COLUMNS, ROWS] = [128, 96];
const TOP_HERTZ = PICTURE_RATE / 2;
const [QUIETEST_DECIBELS, LOUDEST_DECIBELS] = [-78, -12];
const FORMAT_RGB8 = 4;
/**
 * The picture is computed over several frames, with this much work in each, so that a slider stays
 * smooth.
 */
const WORK_SECONDS_PER_FRAME = 0.008;
/** The colours run from quiet to loud. */
const COLORS = [
  [10, 8, 24],
  [70, 20, 110],
  [180, 50, 100],
  [250, 140, 40],
  [255, 250, 190],
];
const PALETTE = Array.from({ length: 256 }, (_, level) => {
  const place = (level / 256) * (COLORS.length - 1);
  const [from, to] = COLORS.slice(Math.floor(place));
  return from.map((value, i) => value + (to[i] - value) * (place % 1));
});

const SILENT_PIXELS = Uint8Array.from({ length: 3 * COLUMNS * ROWS }, (_, i) => COLORS[0][i % 3]);

/** Frequency over time, on a logarithmic scale. */
export class Spectrogram {
  readonly plot = new Plot("Spectrogram", 84);
  private readonly pixels = new Uint8Array(3 * COLUMNS * ROWS);
  private pairs: Float32Array = new Float32Array(0);
  private window = new Float64Array(0);
  /** The first bin of each row, and the end of the last. */
  private edges: number[] = [];
  private nextColumn = COLUMNS;

  show({ pairs, seconds }: Note): void {
    // A short sound needs a short window for its sweep to show.
    const size = seconds < 0.5 ? 512 : 1024;
    this.window = Float64Array.from(
      { length: size },
      (_, i) => (4 / size) * Math.sin((Math.PI * i) / size) ** 2,
    );
    this.edges = Array.from({ length: ROWS + 1 }, (_, row) =>
      Math.max(Math.round((hertzAt(row / ROWS, TOP_HERTZ) * size) / PICTURE_RATE), 1),
    );
    this.pairs = pairs;
    this.nextColumn = 0;
    this.pixels.set(SILENT_PIXELS);
    this.plot.xTicks = timeTicks(seconds);
    this.plot.yTicks = [100, 1000, 10000].map((hertz) => [
      placeOfHertz(hertz, TOP_HERTZ),
      hertz < 1000 ? `${hertz}` : `${hertz / 1000}k`,
    ]);
  }

  /** This is called each frame. */
  work(): void {
    if (this.nextColumn === COLUMNS) return;
    const deadline = now() + WORK_SECONDS_PER_FRAME;
    for (; this.nextColumn < COLUMNS && now() < deadline; this.nextColumn += 2)
      this.paintTwo(this.nextColumn);
    const image = callStatic(
      "Image",
      "create_from_data",
      COLUMNS,
      ROWS,
      false,
      FORMAT_RGB8,
      host.packBytes(this.pixels.buffer),
    );
    const texture = callStatic<Variant>("ImageTexture", "create_from_image", image);
    const { plot } = this;
    plot.show(() => plot.root.call("draw_texture_rect", texture, rectangle(...plot.area()), false));
  }

  private windowed(column: number): Float64Array {
    const { pairs, window } = this;
    const first = Math.round(((column + 0.5) * pairs.length) / 2 / COLUMNS) - window.length / 2;
    const samples = new Float64Array(window.length);
    const end = Math.min(window.length, pairs.length / 2 - first);
    for (let i = Math.max(-first, 0); i < end; i++) samples[i] = window[i] * pairs[2 * (first + i)];
    return samples;
  }

  /** Paints two columns with one transform, by using them as its real and its imaginary part. */
  private paintTwo(column: number): void {
    const [real, imaginary] = [this.windowed(column), this.windowed(column + 1)];
    transform(real, imaginary);
    const { edges } = this;
    for (let row = 0; row < ROWS; row++) {
      let first = 0;
      let second = 0;
      for (let bin = edges[row]; bin === edges[row] || bin < edges[row + 1]; bin++) {
        const mirror = real.length - bin;
        first = Math.max(
          first,
          (real[bin] + real[mirror]) ** 2 + (imaginary[bin] - imaginary[mirror]) ** 2,
        );
        second = Math.max(
          second,
          (real[bin] - real[mirror]) ** 2 + (imaginary[bin] + imaginary[mirror]) ** 2,
        );
      }
      this.paint(column, row, first / 4);
      this.paint(column + 1, row, second / 4);
    }
  }

  private paint(column: number, row: number, power: number): void {
    const level =
      (10 * Math.log10(power) - QUIETEST_DECIBELS) / (LOUDEST_DECIBELS - QUIETEST_DECIBELS);
    this.pixels.set(
      PALETTE[Math.round(255 * Math.min(Math.max(level, 0), 1))],
      3 * ((ROWS - 1 - row) * COLUMNS + column),
    );
  }
}
