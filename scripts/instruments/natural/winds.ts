import type { Family } from "../instrument";
import { SLOW_ATTACK, sustained } from "../parts/sustained";

const SAXOPHONE = {
  softTilt: 2,
  scoop: 0.4,
  drift: 4,
  vibrato: [9, 5.2],
  noise: ["breath", "steady"],
} as const;
const REED = { drift: 2, noise: ["breath", "steady"] } as const;
/** A jet of air makes a flute's vibrato one of level as much as of pitch. */
const JET = { softTilt: 2, drift: 3, noise: ["breath", "steady"] } as const;

export const WINDS: Family = {
  category: "Winds",
  instruments: {
    sax_soprano: sustained({ ...SAXOPHONE, keys: [56, 87] }),
    sax_alto: sustained({ ...SAXOPHONE, keys: [49, 80] }),
    sax_tenor: sustained({ ...SAXOPHONE, keys: [44, 75] }),
    sax_baritone: sustained({ ...SAXOPHONE, keys: [34, 68], vibrato: [5, 5] }),
    oboe: sustained({ ...REED, keys: [58, 89], vibrato: [6, 5.4] }),
    english_horn: sustained({ ...REED, keys: [52, 81], vibrato: [5, 5.2] }),
    bassoon: sustained({ ...REED, keys: [34, 72], vibrato: [3, 5] }),
    clarinet: sustained({ ...REED, keys: [50, 89], softTilt: 2.5 }),
    bagpipe: sustained({ ...REED, keys: [52, 80], softTilt: 0.5 }),
    shanai: sustained({ ...REED, keys: [58, 86], scoop: 0.6, drift: 5 }),
    piccolo: sustained({ ...JET, keys: [67, 103], vibrato: [8, 5.6], tremolo: [0.08, 5.6] }),
    flute: sustained({ ...JET, keys: [60, 96], vibrato: [8, 5.2], tremolo: [0.1, 5.2] }),
    recorder: sustained({ ...JET, keys: [60, 91] }),
    pan_flute: sustained({ ...JET, keys: [58, 89], vibrato: [8, 5] }),
    bottle: sustained({ ...JET, keys: [55, 86] }),
    shakuhachi: sustained({
      ...JET,
      keys: [57, 86],
      times: SLOW_ATTACK,
      scoop: 0.6,
      drift: 5,
      vibrato: [8, 4.6],
    }),
    whistle: sustained({
      ...JET,
      keys: [62, 96],
      scoop: 0.8,
      drift: 5,
      vibrato: [22, 5.8],
      faintHarmonics: [34, 44],
    }),
    ocarina: sustained({ ...JET, keys: [60, 89], vibrato: [6, 5.4] }),
  },
};
