// These programs name no acoustic instrument. They follow the sounds that General MIDI songs were written for.

import type { Family } from "../instrument";
import { plucked } from "../parts/plucked";
import { tuned } from "../parts/struck";
import { QUICK_ATTACK, SLOW_ATTACK, SWELL, sustained } from "../parts/sustained";

const LEAD = { keys: [45, 86], times: [0.008, 0.1, 0.8], softTilt: 1, drift: 0 } as const;
const PAD = { keys: [48, 80], times: SWELL, softTilt: 1, players: 3, drift: 7 } as const;
/** A stroke, and a pad that grows under it. */
const STRUCK_PAD = { ...PAD, times: [0.015, 0.15, 0.6, 1.8] } as const;

export const LEADS: Family = {
  category: "Leads",
  instruments: {
    lead_square: sustained({ ...LEAD, players: 2, drift: 3 }),
    lead_twin_saw: sustained({ ...LEAD, players: 2, drift: 5 }),
    lead_calliope: sustained({
      ...LEAD,
      times: QUICK_ATTACK,
      players: 2,
      drift: 4,
      noise: ["breath", "steady"],
    }),
    lead_flute: sustained({ ...LEAD, times: QUICK_ATTACK, noise: ["chiff", "onset"] }),
    lead_charang: sustained({ ...LEAD, players: 2, drift: 4 }),
    lead_voice: sustained({
      ...LEAD,
      times: QUICK_ATTACK,
      players: 2,
      drift: 6,
      noise: ["breath", "steady"],
    }),
    lead_fifths: sustained({ ...LEAD, ratio: 0.25, players: 2, drift: 4 }),
    lead_saw: sustained({ ...LEAD, keys: [36, 80], players: 2, drift: 3 }),
  },
};

export const PADS: Family = {
  category: "Pads",
  instruments: {
    pad_fantasia: sustained(STRUCK_PAD),
    pad_warm: sustained(PAD),
    pad_poly: sustained(STRUCK_PAD),
    pad_choir: sustained({ ...PAD, times: SLOW_ATTACK, vibrato: [8, 5] }),
    pad_glass: sustained({ ...PAD, drift: 4 }),
    pad_metallic: sustained(PAD),
    pad_halo: sustained({ ...PAD, times: SLOW_ATTACK }),
    pad_sweep: sustained(PAD),
    pad_rain: sustained({ ...STRUCK_PAD, noise: ["drops", "steady"] }),
    pad_soundtrack: sustained(PAD),
    pad_crystal: tuned({ key: 72, modes: 24 }),
    pad_atmosphere: sustained(STRUCK_PAD),
    pad_brightness: plucked({ keys: [48, 80], beating: 8, noise: "breath" }),
    pad_goblins: sustained({ ...PAD, vibrato: [20, 3] }),
    pad_echoes: sustained(STRUCK_PAD),
    pad_sci_fi: sustained(STRUCK_PAD),
  },
};
