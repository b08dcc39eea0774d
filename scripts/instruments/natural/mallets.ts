import type { Family } from "../instrument";
import { plucked } from "../parts/plucked";
import { tuned } from "../parts/struck";

export const MALLETS: Family = {
  category: "Mallets",
  instruments: {
    celesta: tuned({ key: 72 }),
    glockenspiel: tuned({ key: 76 }),
    music_box: tuned({ key: 72 }),
    vibraphone: tuned({ key: 69, tremolo: [0.2, 5] }),
    marimba: tuned({ key: 63 }),
    xylophone: tuned({ key: 72 }),
    tubular_bells: tuned({ key: 69, modes: 20 }),
    kalimba: tuned({ key: 65 }),
    tinkle_bell: tuned({ key: 72, modes: 20 }),
    agogo: tuned({ key: 72 }),
    steel_drum: plucked({
      keys: [52, 84],
      times: [0.015, 0.06, 0.25, 0.9],
      beating: 5,
      noise: "knock",
    }),
    woodblock: tuned({ key: 63 }),
    timpani: tuned({ key: 45, modes: 32 }),
    taiko: tuned({ key: 54, modes: 16, bend: 6 }),
    melodic_tom: tuned({ key: 54, modes: 16, bend: 6 }),
    synth_drum: tuned({ key: 54, modes: 4, bend: 24 }),
  },
};
