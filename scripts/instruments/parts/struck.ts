// Bars, bells, drums and cymbals: modes that ring, and a noise for all that is too dense or too short to count.

import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import type { InstrumentModel, MeasuredModes } from "../instrument";
import { product, sum } from "./arithmetic";
import { keyHertz, noteLevel, tilt, tremolo } from "./touch";

/** These points approximate an exponential decay, with time counted in time constants. */
const FALL = [
  [0, 1],
  [0.3, 0.741],
  [0.7, 0.497],
  [1.2, 0.301],
  [2, 0.135],
  [3, 0.05],
  [5, 0],
];

function bentPitch(g: Graph, pitch: Input, { bend }: MeasuredModes): Input {
  if (!bend) return pitch;
  return g.transpose(
    pitch,
    g.curve(
      g.time(),
      FALL.flatMap(([x, y]) => [x * bend[1], y * bend[0]]),
    ),
  );
}

interface Stroke {
  readonly tilt: Input;
  readonly ring: Input;
  readonly scatter: number;
  /** What the frequencies of the noise's bands are multiplied by. */
  readonly noiseScale: Input;
  readonly shapeNoise: (noise: Input) => Input;
}

function strike(g: Graph, pitch: Input, measured: MeasuredModes, stroke: Stroke): Input {
  const { ratios, levels, decays, noise } = measured;
  const parts: Input[] = [];
  if (ratios.length > 0)
    parts.push(
      g.partials(
        bentPitch(g, pitch, measured),
        ratios,
        levels,
        decays,
        stroke.tilt,
        stroke.ring,
        stroke.scatter,
      ),
    );
  if (noise.length > 0)
    parts.push(
      stroke.shapeNoise(
        g.noise_bands(noise.join("\n"), stroke.noiseScale, stroke.tilt, stroke.ring),
      ),
    );
  return sum(g, ...parts);
}

export interface Tuned {
  /** The key that was measured. The others have its modes, moved. */
  readonly key: number;
  readonly modes?: number;
  /** See `ModeMethod.mostBend`. */
  readonly bend?: number;
  /** The tremolo of a vibraphone's fans. */
  readonly tremolo?: readonly [depth: number, hertz: number];
}

/** A set of bars, bells or drums, one for each key. */
export function tuned({
  key,
  modes = 12,
  bend,
  tremolo: fans,
}: Tuned): InstrumentModel<MeasuredModes> {
  const byOctave = (values: number[]): number[] =>
    values.flatMap((value, i) => [keyHertz(key + 12 * (i - 2)), value]);
  return {
    method: { kind: "modes", key, mostModes: modes, mostBend: bend },
    make: (measured) => ({
      build(g) {
        const pitch = g.pitch();
        // A smaller bar rings for less long, and the same mallet is softer to it.
        const sound = strike(g, pitch, measured, {
          tilt: g.add(tilt(g, 2, "hardness"), g.curve(pitch, byOctave([1.5, 1, 0, -1.5, -3]))),
          ring: g.multiply(
            g.line("ring", 1, 0.1, 3),
            g.curve(pitch, byOctave([2.2, 1.6, 1, 0.62, 0.4])),
          ),
          scatter: 0,
          noiseScale: g.curve(pitch, byOctave([0.4, 0.63, 1, 1.6, 2.5])),
          shapeNoise: (noise) => g.multiply(noise, g.line("knock", 1, 0, 3)),
        });
        const swing = fans ? tremolo(g, g.line("tremolo", fans[0], 0, 1), fans[1]) : 1;
        return g.multiply(sound, product(g, noteLevel(g), swing));
      },
      properties: {
        duration: 1,
        frequency: measured.hertz,
        attack: 0,
        release: measured.releaseSeconds,
      },
    }),
  };
}

/** A drum's note only starts it. This level fades what is left after `seconds`, so that its voice ends. */
export function hitLevel(g: Graph, seconds: number, ring: Input = 1, gain = 1): Input {
  return g.framed("Level of the hit", () => {
    const time = ring === 1 ? g.time() : g.divide(g.time(), ring);
    return g.multiply(g.curve(time, [0.7 * seconds, gain, seconds, 0]), g.velocity());
  });
}

/** The note of a drum is held for this long. */
export const HIT_SECONDS = 0.02;

/** The seconds that a wave takes to cross a plate and come back, and the share of it that comes round again. */
type Plate = readonly [seconds: number, reflection: number];

/** The lengths of a wave's paths through a plate. */
const PATHS = [1, 0.613, 0.377];

/** A plate's echoes give a noise hundreds of fixed resonances. Its power stays as it is. */
function throughPlate(g: Graph, noise: Input, [seconds, reflection]: Plate): Input {
  const echoing = PATHS.reduce(
    (x: Input, path) =>
      g.add(
        x,
        g.multiply(g.delay(x, Math.round(1e6 * path * seconds) / 1e6, -reflection), -reflection),
      ),
    noise,
  );
  const kept = 1 - reflection * reflection;
  return g.multiply(echoing, Math.round(1e3 * kept * Math.sqrt(kept)) / 1e3);
}

export interface Drum {
  readonly modes: number;
  /** See `ModeMethod.mostBend`. */
  readonly bend?: number;
  /** Where it stands in the kit, as the audience hears it. */
  readonly pan?: number;
  /** The name of the slider for its noise. */
  readonly noise?: string;
  /** A level for the noise, if that is a rapid series of little strokes. */
  readonly strokes?: (g: Graph) => Input;
  /** A plate adds resonances to the noise of a piece that has too many modes to list. */
  readonly plate?: Plate;
}

/** One piece of a kit. No two hits are alike, since a stick never meets the same spot twice. */
export function drum({
  modes,
  bend,
  pan = 0,
  noise = "stick",
  strokes,
  plate,
}: Drum): InstrumentModel<MeasuredModes> {
  return {
    method: { kind: "modes", mostModes: modes, mostBend: bend, isDense: plate !== undefined },
    make: (measured) => ({
      build(g) {
        const [pitch, ring] = [g.pitch(), g.line("ring", 1, 0.2, 3)];
        const sound = strike(g, pitch, measured, {
          tilt: g.add(tilt(g, 1.2, "hardness"), g.multiply(g.random(), 0.3)),
          ring,
          scatter: plate ? 0.4 : 0,
          noiseScale: g.divide(pitch, measured.hertz),
          shapeNoise: (x) =>
            product(
              g,
              plate ? g.framed("Echoes in the plate", () => throughPlate(g, x, plate)) : x,
              measured.ratios.length > 0 ? g.line(noise, 1, 0, 3) : 1,
              strokes?.(g) ?? 1,
            ),
        });
        return g.multiply(sound, hitLevel(g, measured.seconds, ring, 1.5));
      },
      properties: { duration: HIT_SECONDS, frequency: measured.hertz, pan },
    }),
  };
}
