import type { Family } from "../instrument";
import { sustained } from "../parts/sustained";

/** A harder breath steepens the wave in the tube, so brass brightens more than any other family. */
const LIPS = { softTilt: 3, scoop: 0.4, drift: 3, noise: ["breath", "onset"] } as const;

export const BRASS: Family = {
  category: "Brass",
  instruments: {
    trumpet: sustained({ ...LIPS, keys: [54, 86], vibrato: [5, 5.5] }),
    trombone: sustained({ ...LIPS, keys: [36, 72] }),
    tuba: sustained({ ...LIPS, keys: [28, 60], times: [0.03, 0.09, 0.25, 1] }),
    trumpet_muted: sustained({ ...LIPS, keys: [54, 84], softTilt: 1.5, vibrato: [5, 5.5] }),
    french_horn: sustained({ ...LIPS, keys: [36, 77], players: 2, drift: 4, scoop: 0.25 }),
    brass_section: sustained({ keys: [40, 86], softTilt: 2.5, scoop: 0.4, players: 3, drift: 6 }),
    brass_synth: sustained({ keys: [40, 84], softTilt: 2, players: 2, drift: 6 }),
    brass_synth_soft: sustained({ keys: [40, 84], softTilt: 2, players: 2, drift: 5 }),
  },
};
