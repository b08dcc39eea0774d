// Sources that are made of many sines or bands.

import { Op } from "../../engine/protocol";
import { MAX_COLUMNS, MAX_MODES, MAX_PLAYERS, NOISE_BANDS } from "../../engine/tables";
import { HostData, type Input, Signal, type SignalDetails } from "../signal";
import { define, HERTZ, input, LEVELS, type SignalArgument } from "../signal-type";
import { spectraTable } from "../spectra";
import { type List, modeDetails, modeLists, RING } from "../tables";

/** These are upper bounds for the state that each unit keeps in a voice. */
const STATE_BYTES = { harmonics: 28 * 1024, overtones: 8 * 1024, noise: 4 * 1024 };
const TILT = input("tilt", { min: -24, max: 24 }, 0);
const CENTS = { min: 0, max: 200 };
const USUAL_VIBRATO_HERTZ = 5.5;

function spectra(usual: string): SignalArgument {
  return { name: "spectra", kind: "spectra", usual };
}

function spectraDetails(text: string, columns: number, stateBytes: number): SignalDetails {
  return { table: new HostData(spectraTable(text, columns)), stateBytes, isRandom: true };
}

export const ADDITIVE = {
  partials: define<
    [
      hz: Input,
      ratios: List,
      levels: List,
      decays: List,
      tilt?: Input,
      ring?: Input,
      scatter?: Input,
    ]
  >({
    help:
      `Up to ${MAX_MODES} sines at \`hz\` times each ratio, which start with the note at their level and fall 60 dB in their decay times \`ring\`; ` +
      "0 never falls. Those past half the rate are silent. As a note starts, `tilt` adds that many decibels for each octave above `hz`, " +
      "and `scatter`, from 0 to 1, makes each level differ at random.",
    since: 2,
    isPerNote: true,
    arguments: [HERTZ, ...modeLists(2), TILT, RING, input("scatter", LEVELS, 0)],
    make: (hz, ratios, levels, decays, tilt, ring, scatter) =>
      new Signal(Op.Partials, [hz, tilt, ring, scatter], {
        ...modeDetails(ratios, levels, decays),
        isRandom: scatter !== 0,
      }),
  }),
  harmonics: define<
    [
      hz: Input,
      spectra: string,
      tilt?: Input,
      players?: number,
      vibrato?: Input,
      vibratoHz?: Input,
      drift?: Input,
      shimmer?: Input,
      jitter?: Input,
    ]
  >({
    help:
      "A bowed, blown or sung tone that follows `spectra` by its note and its time, and holds the last. `tilt` adds that many decibels an octave. " +
      "Each of the `players` has its own `vibrato` and `drift`, in cents, and its own place from left to right. " +
      "`shimmer` and `jitter` roughen the level and the pitch by that share, as a bow or breath does.",
    since: 2,
    isPerNote: true,
    arguments: [
      HERTZ,
      spectra("60 0: 12 24 36 48\n60 0.1: 6 10 14 18 24 30 36"),
      TILT,
      { name: "players", kind: "integer", range: { min: 1, max: MAX_PLAYERS }, initial: 1 },
      input("vibrato", CENTS, 0),
      input("vibrato_hz", { min: 0, max: 100 }, USUAL_VIBRATO_HERTZ),
      input("drift", CENTS, 0),
      input("shimmer", LEVELS, 0),
      input("jitter", { min: 0, max: 0.1 }, 0),
    ],
    make: (hz, text, ...rest) =>
      new Signal(
        Op.Harmonics,
        [hz, ...rest, 1],
        spectraDetails(text, MAX_COLUMNS, STATE_BYTES.harmonics),
      ),
  }),
  overtones: define<
    [
      hz: Input,
      spectra: string,
      tilt?: Input,
      ring?: Input,
      stiffness?: Input,
      beating?: Input,
      damping?: Input,
    ]
  >({
    help:
      "A plucked or struck string that follows `spectra`, `ring` times as slowly, and goes on falling after the last. `stiffness` is its " +
      "inharmonicity, about 0.0003 for a piano's middle C. `beating` is the cents between its strings. " +
      "Once the note is released, `damping` takes that many decibels a second for each kilohertz. Without those three, it costs far less.",
    since: 2,
    isPerNote: true,
    arguments: [
      HERTZ,
      spectra("60 0: 6 10 14 18 24 30 36\n60 1: 18 26 36 48 60"),
      TILT,
      RING,
      input("stiffness", LEVELS, 0),
      input("beating", CENTS, 0),
      input("damping", { min: 0, max: 10000 }, 0),
    ],
    make: (hz, text, tilt, ring, stiffness, beating, damping) =>
      stiffness === 0 && beating === 0 && damping === 0
        ? new Signal(
            Op.Harmonics,
            [hz, tilt, 0, 0, 0, 0, 0, 0, ring],
            spectraDetails(text, MAX_COLUMNS, STATE_BYTES.harmonics),
          )
        : new Signal(
            Op.Overtones,
            [hz, tilt, ring, stiffness, beating, damping],
            spectraDetails(text, MAX_COLUMNS, STATE_BYTES.overtones),
          ),
  }),
  noise_bands: define<[spectra: string, pitchScale?: Input, tilt?: Input, ring?: Input]>({
    help:
      `A noise whose ${NOISE_BANDS} bands follow \`spectra\`, \`ring\` times as slowly. They are half an octave apart, from 80 Hz times \`pitch_scale\`. ` +
      "After the last spectrum, a band that was falling goes on, and any other stays.",
    since: 2,
    isPerNote: true,
    arguments: [
      spectra(
        "60 0: 30 28 26 24 22 20 20 20 20 22 24 26 28 30\n60 0.2: 50 48 46 46 46 46 48 50 54 58 62 66 70 74",
      ),
      input("pitch_scale", { min: 0.01, max: 100 }, 1),
      TILT,
      RING,
    ],
    make: (text, ...inputs) =>
      new Signal(Op.NoiseBands, inputs, spectraDetails(text, NOISE_BANDS, STATE_BYTES.noise)),
  }),
};
