import type { Family } from "../instrument";
import { plucked } from "../parts/plucked";
import { SLOW_ATTACK, sustained } from "../parts/sustained";

const PIANO = { keys: [24, 100], softTilt: 3, noise: "hammer", isPiano: true } as const;

export const KEYS: Family = {
  category: "Keys",
  instruments: {
    piano: plucked({ ...PIANO, beating: 0.9 }),
    piano_bright: plucked({ ...PIANO, keys: [31, 94], beating: 1.1 }),
    piano_electric_grand: plucked({ ...PIANO, keys: [33, 88], beating: 0.7 }),
    piano_honky_tonk: plucked({ ...PIANO, keys: [36, 88], beating: 12 }),
    electric_piano: plucked({ keys: [33, 88], softTilt: 4, noise: "hammer" }),
    electric_piano_fm: plucked({ keys: [36, 90], softTilt: 3, beating: 4 }),
    // A quill plucks alike however the key is pressed.
    harpsichord: plucked({ keys: [36, 88], softTilt: 0.5, beating: 1, noise: "quill" }),
    clavinet: plucked({ keys: [33, 84], noise: "tangent" }),
  },
};

/**
 * An organ's valves and switches hardly respond to touch, and its pipes and wheels do not drift in
 * pitch.
 */
const ORGAN = { keys: [36, 90], softTilt: 0.5, drift: 0 } as const;

export const ORGANS: Family = {
  category: "Organs",
  instruments: {
    organ_drawbar: sustained({
      ...ORGAN,
      times: [0.008, 0.05, 0.6],
      players: 2,
      drift: 1,
      vibrato: [5, 6.6],
      noise: ["key_click", "onset"],
    }),
    organ_percussive: sustained({
      ...ORGAN,
      times: [0.008, 0.08, 0.3, 1],
      players: 2,
      drift: 1,
      vibrato: [7, 6.6],
    }),
    organ_rock: sustained({
      ...ORGAN,
      times: [0.008, 0.08, 0.6],
      players: 2,
      drift: 3,
      vibrato: [12, 6.8],
    }),
    organ_church: sustained({ ...ORGAN, times: SLOW_ATTACK, players: 3, drift: 2.5 }),
    organ_reed: sustained({ ...ORGAN, players: 2, drift: 1.5 }),
    accordion: sustained({ keys: [48, 88], softTilt: 1, players: 2, drift: 5 }),
    harmonica: sustained({
      keys: [55, 93],
      scoop: 0.3,
      vibrato: [5, 5],
      noise: ["breath", "steady"],
    }),
    bandoneon: sustained({ keys: [43, 88], softTilt: 1, players: 2, drift: 2 }),
  },
};
