import { Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import type { Family } from "../instrument";
import { product, squared, sum } from "../parts/arithmetic";
import {
  bandpass,
  bands,
  breakpoints,
  crackle,
  held,
  heldLevel,
  inRoom,
  oneShot,
  pitchScale,
  wandering,
  white,
} from "../parts/effect";
import { hitLevel } from "../parts/struck";
import type { Build, Outputs } from "../preset";

type Spectra = readonly (readonly [seconds: number, attenuations: string])[];

interface Material {
  readonly hertz: number;
  readonly ratios: readonly number[];
  readonly levels: readonly number[];
  readonly decays: readonly number[];
  /** The noise of the contact itself. */
  readonly contact: Spectra;
  readonly seconds: number;
}

/** A harder blow is shorter, and so has more highs. Where it lands decides each mode's share. */
function blow(g: Graph, { hertz, ratios, levels, decays, contact, seconds }: Material): Input {
  const [size, strength] = [g.line("size", 1, 0.3, 3), g.line("strength", 0.6, 0, 1)];
  const [scale, tilt] = [
    pitchScale(g, size),
    g.curve(g.multiply(strength, g.velocity()), [0, -6, 0.6, 0, 1, 2]),
  ];
  const modes = g.partials(g.multiply(scale, hertz), ratios, levels, decays, tilt, size, 0.8);
  return g.multiply(
    g.add(modes, bands(g, contact, scale, tilt, size)),
    hitLevel(g, seconds, size, 1.6),
  );
}

/** Wood loses its energy in a few dozen cycles, glass in a thousand, and steel in several thousand. */
const WOOD: Material = {
  hertz: 190,
  ratios: [1, 1.52, 2.2, 2.76, 3.6, 4.5, 5.4, 7.1, 8.9, 11.5],
  levels: [0.25, 0.25, 0.3, 0.25, 0.2, 0.16, 0.13, 0.1, 0.07, 0.05],
  decays: [0.16, 0.13, 0.11, 0.1, 0.08, 0.07, 0.06, 0.045, 0.035, 0.025],
  contact: [
    [0, "24 21 19 18 17 17 17 18 19 21 23 26 30 35 41 48"],
    [0.1, "50 48 47 47 48 50 52 55 59 64 69 75 82 90 99 -"],
  ],
  seconds: 0.25,
};
const METAL: Material = {
  hertz: 310,
  ratios: [
    1, 1.47, 2.09, 2.56, 2.58, 3.43, 4.07, 4.9, 4.93, 6.2, 7.35, 8.6, 10.1, 11.9, 13.8, 16.4, 19.3,
    23.1,
  ],
  levels: [
    0.1, 0.1, 0.13, 0.1, 0.08, 0.12, 0.11, 0.09, 0.07, 0.1, 0.09, 0.08, 0.07, 0.06, 0.05, 0.04,
    0.03, 0.02,
  ],
  decays: [1.6, 1.3, 1.8, 1.5, 1.4, 1.2, 1.3, 1, 1.1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2],
  contact: [
    [0, "34 32 30 28 26 25 24 23 22 21 21 21 22 24 27 32"],
    [0.15, "70 68 64 60 57 54 52 51 50 50 51 53 56 60 66 74"],
  ],
  seconds: 1.8,
};
const GLASS: Material = {
  hertz: 1650,
  ratios: [1, 1.003, 2.32, 2.33, 3.1, 4.25, 5.3, 6.63, 8.1],
  levels: [0.2, 0.12, 0.22, 0.14, 0.12, 0.16, 0.08, 0.09, 0.05],
  decays: [0.8, 0.7, 0.5, 0.45, 0.2, 0.28, 0.14, 0.15, 0.08],
  contact: [
    [0, "- - - - 44 40 37 34 31 28 25 23 22 22 23 26"],
    [0.03, "- - - - 84 80 76 72 68 64 60 58 57 57 59 63"],
  ],
  seconds: 0.8,
};
const STONE: Material = {
  hertz: 820,
  ratios: [0.14, 1, 1.37, 1.9, 2.45, 3.2, 4.1, 5.3],
  levels: [0.3, 0.15, 0.18, 0.2, 0.18, 0.15, 0.12, 0.08],
  decays: [0.08, 0.04, 0.04, 0.035, 0.03, 0.025, 0.02, 0.015],
  contact: [
    [0, "20 20 21 22 22 21 20 18 17 16 16 17 19 22 26 32"],
    [0.03, "34 36 39 42 44 44 44 43 42 41 41 42 43 45 49 55"],
    [0.16, "74 76 78 80 80 79 77 75 73 72 71 71 72 74 78 84"],
  ],
  seconds: 0.2,
};

interface Ground {
  /** The sound of the heel. The ball of the foot follows with the same, more softly. */
  readonly heel: Spectra;
  /** For loose ground: its grains a second, their pitch, and their level. */
  readonly grains?: readonly [perSecond: number, hertz: number, level: number];
  readonly room?: number;
}

function footstep({ heel, grains, room }: Ground): Build {
  return (g) => {
    const [weight, length] = [g.line("weight", 1, 0.5, 2), g.divide(1, g.line("speed", 1, 0.5, 2))];
    const scale = pitchScale(g, weight);
    const strike = bands(g, heel, scale);
    const gap = g.clamp(g.multiply(g.add(0.085, g.multiply(g.random(), 0.015)), length), 0, 0.2);
    const parts = [
      strike,
      g.multiply(g.delay(bands(g, heel, g.multiply(scale, 1.25)), gap, 0), 0.4),
    ];
    const pressure = breakpoints(
      g,
      [0, 0, 0.03, 1, 0.09, 0.5, 0.15, 0.8, 0.24, 0.35, 0.42, 0],
      length,
    );
    if (grains) {
      const crunch = bandpass(
        g,
        crackle(g, g.multiply(pressure, grains[0])),
        wandering(g, g.multiply(scale, grains[1]), 0.6, 200),
        0.1,
      );
      parts.push(g.multiply(crunch, g.multiply(g.add(pressure, 0.4), grains[2])));
    } else {
      const scuff = bandpass(g, white(g), g.multiply(scale, 2800));
      parts.push(
        g.multiply(scuff, g.multiply(squared(g, pressure), g.line("scuff", 0.05, 0, 0.2))),
      );
    }
    const step = g.multiply(sum(g, ...parts), hitLevel(g, 0.55, length, 2.5));
    return room ? inRoom(g, step, room, 0.5) : step;
  };
}

const SOFT_HEEL: Spectra = [
  [0.008, "28 28 29 31 33 35 37 39 41 44 48 - - - - -"],
  [0.1, "46 48 52 56 60 64 68 72 76 80 84 - - - - -"],
];

/** A hinge sticks and slips, more quickly as the door gathers speed. Each slip knocks the panel. */
function creak(g: Graph): Outputs {
  const length = g.divide(1, g.line("speed", 1, 0.4, 2.5));
  const slipHertz = wandering(
    g,
    g.multiply(
      breakpoints(g, [0, 22, 0.25, 70, 0.5, 210, 0.8, 330, 1.05, 150, 1.3, 35], length),
      pitchScale(g),
    ),
    0.14,
    16,
  );
  const slips = g.oscillator(Waveform.Sawtooth, slipHertz);
  const panel = g.resonators(
    slips,
    g.divide(1, g.line("size", 1, 0.5, 2)),
    [240, 410, 630, 890, 1270, 1750, 2480, 3500],
    [0.5, 1, 2, 3, 4, 4.5, 4, 3],
    [0.06, 0.05, 0.05, 0.04, 0.035, 0.03, 0.02, 0.015],
  );
  const push = wandering(
    g,
    breakpoints(g, [0, 0, 0.1, 0.6, 0.7, 1, 1.1, 0.7, 1.35, 0], length),
    0.35,
    22,
  );
  return inRoom(g, product(g, panel, push, g.velocity()), 0.25, 0.5);
}

/** The latch rides over its plate, the panel meets the frame, and the latch drops in. */
function doorClose(g: Graph): Outputs {
  const panel = blow(g, {
    hertz: 62,
    ratios: [1, 1.6, 2.3, 3.1, 4.2, 5.6, 7.4, 10],
    levels: [0.3, 0.3, 0.25, 0.2, 0.15, 0.12, 0.08, 0.06],
    decays: [0.3, 0.25, 0.2, 0.17, 0.14, 0.11, 0.09, 0.07],
    contact: [
      [0, "16 16 16 17 18 19 20 22 24 26 28 31 34 38 43 50"],
      [0.2, "44 45 46 48 50 53 56 59 62 65 68 72 77 83 90 99"],
    ],
    seconds: 0.45,
  });
  const clicks = g.multiply(
    white(g),
    breakpoints(
      g,
      [0, 0.5, 0.012, 0.05, 0.05, 0.1, 0.06, 0, 0.095, 0, 0.096, 1, 0.103, 0.1, 0.14, 0],
    ),
  );
  const latch = g.resonators(clicks, 1, [1450, 2300, 3350, 4900], [1.2], [0.04, 0.035, 0.03, 0.02]);
  return inRoom(
    g,
    g.add(g.delay(panel, 0.06, 0), product(g, latch, g.line("latch", 1, 0, 3), g.velocity())),
    0.3,
    0.6,
  );
}

/** A finger that slides along a wound string meets its windings at a rate that follows its speed. */
function fretNoise(g: Graph): Input {
  const length = g.divide(1, g.line("speed", 1, 0.4, 2.5));
  const speed = breakpoints(g, [0, 0.4, 0.06, 1, 0.14, 0.85, 0.26, 0.3], length);
  const windings = g.oscillator(
    Waveform.Sawtooth,
    wandering(g, product(g, speed, pitchScale(g), 1300), 0.07, 300),
  );
  const squeak = bandpass(g, g.mix(windings, white(g), g.line("hiss", 0.45, 0, 1)), 2600, 0.1);
  return g.multiply(
    squeak,
    product(g, breakpoints(g, [0, 0, 0.03, 1, 0.15, 0.7, 0.28, 0], length), g.velocity(), 1.5),
  );
}

/** Air over a mouthpiece, with a hint of the tube's note. */
function breath(g: Graph): Input {
  const air = bands(
    g,
    [[0, "50 46 42 37 32 28 25 23 22 22 23 25 28 32 37 44"]],
    g.curve(pitchScale(g), [0.25, 0.6, 1, 1, 4, 1.7]),
    g.line("brightness", 0, -6, 6),
  );
  const tube = g.multiply(
    bandpass(g, air, g.multiply(g.pitch(), 2), 0.8),
    g.line("tone", 0.5, 0, 2),
  );
  return g.multiply(
    g.add(air, tube),
    product(g, breakpoints(g, [0, 1, 0.15, 1, 0.4, 0.3, 0.8, 0]), heldLevel(g), 2),
  );
}

/** A cymbal played backwards: the lows come first, the highs last, and then it stops short. */
function reverseCymbal(g: Graph): Input {
  const length = g.line("length", 1, 0.3, 3);
  const swell = bands(
    g,
    [
      [0, "- - 80 72 66 62 61 61 61 62 63 65 68 73 80 90"],
      [1, "- - 56 48 42 38 36 35 33 31 29 28 29 31 35 42"],
      [1.45, "- - 44 37 32 29 27 25 22 19 16 15 15 16 19 24"],
    ],
    g.curve(pitchScale(g), [0.25, 0.5, 1, 1, 4, 1.6]),
    g.line("brightness", 0, -6, 6),
    length,
  );
  return g.multiply(swell, g.multiply(breakpoints(g, [1.45, 1, 1.5, 0], length), heldLevel(g)));
}

export const FOLEY: Family = {
  category: "Foley",
  instruments: {
    breath: held(breath, { duration: 0.6, attack: 0.05, release: 0.15 }),
    door_close: oneShot(doorClose),
    door_creak: oneShot(creak),
    footstep: oneShot(
      footstep({
        heel: [
          [0.003, "28 26 26 26 26 25 24 23 23 23 24 25 27 30 35 42"],
          [0.03, "36 36 38 40 41 41 40 39 39 39 40 42 45 49 55 63"],
          [0.12, "60 60 62 65 68 70 71 72 73 74 76 78 82 87 94 99"],
        ],
        room: 0.25,
      }),
    ),
    footstep_grass: oneShot(footstep({ heel: SOFT_HEEL, grains: [9000, 4500, 0.6] })),
    footstep_gravel: oneShot(footstep({ heel: SOFT_HEEL, grains: [1200, 2000, 1.6] })),
    footstep_metal: oneShot(
      footstep({
        heel: [
          [0.003, "24 22 18 24 17 22 16 21 17 20 19 23 25 29 35 42"],
          [0.3, "60 56 44 60 42 58 43 60 48 62 56 68 72 80 90 99"],
        ],
        room: 0.2,
      }),
    ),
    footstep_snow: oneShot(footstep({ heel: SOFT_HEEL, grains: [900, 900, 3.5] })),
    footstep_wood: oneShot(
      footstep({
        heel: [
          [0.003, "15 12 12 14 16 18 21 23 25 28 31 34 38 43 49 56"],
          [0.12, "38 35 37 42 47 52 57 62 67 72 77 82 88 94 99 -"],
        ],
        room: 0.2,
      }),
    ),
    fret_noise: oneShot(fretNoise),
    impact_glass: oneShot((g) => blow(g, GLASS)),
    impact_metal: oneShot((g) => blow(g, METAL)),
    impact_stone: oneShot((g) => blow(g, STONE)),
    impact_wood: oneShot((g) => blow(g, WOOD)),
    reverse_cymbal: held(reverseCymbal, {
      duration: 1.5,
      attack: 0.02,
      release: 0.1,
      variation: 0,
    }),
  },
};
