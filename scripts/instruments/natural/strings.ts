import type { Family } from "../instrument";
import { plucked, SHORT_RING } from "../parts/plucked";
import { QUICK_ATTACK, SLOW_ATTACK, SWELL, sustained } from "../parts/sustained";

const SOLO = { times: SLOW_ATTACK, drift: 4, noise: ["bow_noise", "steady"] } as const;
const SECTION = {
  keys: [31, 93],
  times: SLOW_ATTACK,
  players: 4,
  drift: 7,
  vibrato: [11, 5.6],
} as const;

export const STRINGS: Family = {
  category: "Strings",
  instruments: {
    violin: sustained({ ...SOLO, keys: [55, 96], vibrato: [17, 5.9] }),
    viola: sustained({ ...SOLO, keys: [48, 86], vibrato: [15, 5.6] }),
    cello: sustained({ ...SOLO, keys: [36, 76], vibrato: [15, 5.4] }),
    contrabass: sustained({ ...SOLO, keys: [28, 57], vibrato: [8, 5] }),
    fiddle: sustained({
      ...SOLO,
      keys: [55, 91],
      times: QUICK_ATTACK,
      scoop: 0.25,
      vibrato: [8, 6.2],
    }),
    strings_tremolo: sustained({
      ...SECTION,
      keys: [36, 90],
      times: QUICK_ATTACK,
      tremolo: [0.3, 11],
    }),
    pizzicato: plucked({ keys: [36, 88], times: SHORT_RING, beating: 8, noise: "finger" }),
    strings_ensemble: sustained(SECTION),
    strings_slow: sustained({ ...SECTION, times: SWELL }),
    strings_synth: sustained({ keys: [40, 88], times: SLOW_ATTACK, players: 3, drift: 8 }),
    pad_strings: sustained({ keys: [40, 88], times: SWELL, players: 3, drift: 7 }),
    orchestra_hit: plucked({
      keys: [50, 76],
      times: [0.03, 0.12, 0.3, 0.6],
      beating: 15,
      noise: "crash",
    }),
  },
};

export const VOICES: Family = {
  category: "Voices",
  instruments: {
    choir: sustained({
      keys: [43, 84],
      times: SLOW_ATTACK,
      players: 6,
      drift: 10,
      vibrato: [20, 5.3],
      scoop: 0.3,
    }),
    voice_oohs: sustained({ keys: [45, 81], players: 3, drift: 6, vibrato: [10, 5.2], scoop: 0.3 }),
    voice_synth: sustained({
      keys: [48, 81],
      times: SLOW_ATTACK,
      players: 3,
      drift: 8,
      noise: ["breath", "steady"],
    }),
  },
};
