// The small SoundFonts that the tests play.

import { readFileSync } from "node:fs";
import { Bank } from "../../scripts/formats/offline-bank";
import { soundFont } from "../../tools/soundfont-writer";

/** Eleven cycles of a sine at half of full scale, which is A4 on its own key. All but the first and the last loop. */
export const SINE = {
  samples: Array.from({ length: 1100 }, (_, i) => 0.5 * Math.sin((2 * Math.PI * i) / 100)),
  rate: 44000,
  key: 69,
  loop: [100, 1000],
};
/** A steady level, in which only the gain shows. */
export const LEVEL = { ...SINE, samples: Array(1100).fill(0.5) };

export const timecents = (seconds) => Math.round(1200 * Math.log2(seconds));
export const cents = (hertz) => Math.round(6900 + 1200 * Math.log2(hertz / 440));

/** Program 0 and kit 0 both play one instrument with these zones. */
export function bankOf(zones, { sample = SINE, presetZone = {}, bits } = {}) {
  const presetZones = [{ instrument: 0, ...presetZone }];
  return Bank.loadSoundfontBuffer(
    soundFont({
      presets: [{ zones: presetZones }, { bank: 128, zones: presetZones }],
      instruments: [{ zones: zones.map((zone) => ({ sample: 0, ...zone })) }],
      samples: [sample],
      bits,
    }),
  );
}

/** A flute-like program 0, a variation 8 of it an octave up, a program 40 on a sample of its own, and a kit. */
export function smallSoundFont() {
  const long = {
    ...SINE,
    samples: Array.from({ length: 100000 }, (_, i) => SINE.samples[i % 100]),
  };
  return soundFont({
    presets: [
      { name: "Sine", zones: [{ instrument: 0 }] },
      { name: "High Sine", bank: 8, zones: [{ instrument: 0, coarseTune: 12 }] },
      { name: "Long Sine", program: 40, zones: [{ instrument: 1 }] },
      {
        name: "Sine Kit",
        bank: 128,
        zones: [{ instrument: 0, keys: [35, 40], scaleTuning: -100 }],
      },
    ],
    instruments: [
      { zones: [{ sample: 0, loopMode: 1, release: timecents(0.1) }] },
      { zones: [{ sample: 1 }] },
    ],
    samples: [SINE, long],
  });
}

/** An .sf3 whose program 0 plays a recording of A4 on its own key. Further copies of it are unused. */
export function compressedSoundFont(copies = 1) {
  const vorbis = readFileSync(new URL("../fixtures/a440.ogg", import.meta.url));
  return soundFont({
    presets: [{ name: "Vorbis Sine", zones: [{ instrument: 0 }] }],
    instruments: [{ zones: [{ sample: 0 }] }],
    samples: Array(copies).fill({ vorbis, rate: vorbis.readUInt32LE(40), key: 69 }),
  });
}
