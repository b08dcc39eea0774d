import type { Family } from "../instrument";
import { plucked, SHORT_RING } from "../parts/plucked";
import { sustained } from "../parts/sustained";

const GUITAR = { keys: [40, 84], noise: "pick" } as const;
const BASS = { keys: [28, 60], times: [0.03, 0.15, 0.6, 2] } as const;

export const PLUCKED: Family = {
  category: "Plucked",
  instruments: {
    guitar_nylon: plucked({ ...GUITAR, beating: 0.8, noise: "finger" }),
    guitar_steel: plucked({ releaseSeconds: 1, ...GUITAR, beating: 0.8 }),
    guitar_jazz: plucked(GUITAR),
    guitar_clean: plucked({ ...GUITAR, beating: 0.6 }),
    guitar_muted: plucked({ ...GUITAR, times: SHORT_RING }),
    // An amplifier that clips evens out the touch, and keeps a string going.
    guitar_overdrive: sustained({
      keys: [40, 84],
      times: [0.01, 0.1, 0.5, 1.6],
      softTilt: 0.8,
      drift: 1.5,
      noise: ["pick", "onset"],
    }),
    guitar_distortion: sustained({
      keys: [40, 84],
      times: [0.01, 0.1, 0.5, 1.6],
      softTilt: 0.6,
      drift: 2,
      noise: ["pick", "onset"],
    }),
    guitar_harmonics: plucked({ ...GUITAR, keys: [48, 80] }),
    harp: plucked({ keys: [31, 96], beating: 0.6, noise: "finger" }),
    dulcimer: plucked({ keys: [48, 84], beating: 3, noise: "hammer" }),
    sitar: plucked({ keys: [48, 80], beating: 2, noise: "pick" }),
    banjo: plucked({ keys: [48, 84], times: [0.015, 0.1, 0.35, 1.1], beating: 1.5, noise: "pick" }),
    shamisen: plucked({ keys: [48, 80], times: SHORT_RING, beating: 1, noise: "pick" }),
    koto: plucked({ keys: [48, 84], times: [0.015, 0.1, 0.4, 1.3], beating: 1, noise: "pick" }),
  },
};

export const BASSES: Family = {
  category: "Basses",
  instruments: {
    bass_upright: plucked({ ...BASS, noise: "finger" }),
    bass_finger: plucked({ ...BASS, noise: "finger" }),
    bass_pick: plucked({ ...BASS, noise: "pick" }),
    bass_fretless: plucked(BASS),
    bass_slap: plucked({ ...BASS, softTilt: 3, noise: "slap" }),
    bass_pop: plucked({ ...BASS, softTilt: 3, noise: "slap" }),
    bass_synth: plucked({ ...BASS, times: [0.025, 0.1, 0.3, 1.2] }),
    bass_synth_fm: plucked({ ...BASS, times: [0.025, 0.1, 0.3, 1.2] }),
  },
};
