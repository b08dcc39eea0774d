import { FilterMode, Waveform } from "../../engine/protocol";
import type { Graph } from "../../graph/graph";
import type { Input } from "../../graph/signal";
import { type Family, type InstrumentModel, unmeasured } from "../instrument";
import { product, squared } from "../parts/arithmetic";
import { drum, HIT_SECONDS, hitLevel } from "../parts/struck";
import { tilt } from "../parts/touch";

/** A stick over ridges, or beads against a box: `hertz` little strokes a second. The level's mean power is 1. */
function ridges(hertz: number): (g: Graph) => Input {
  return (g) => g.multiply(squared(g, squared(g, g.subtract(1, g.phasor(hertz)))), 3);
}

/** Returns the level of a clap as several quick bursts, since hands never meet all at once. */
function hands(g: Graph): Input {
  return g.curve(g.time(), [0, 1.7, 0.008, 0.2, 0.0095, 1.7, 0.017, 0.2, 0.019, 1.6, 0.028, 1]);
}

/** A samba whistle, whose pea chops the tone. */
function whistle(frequency: number, seconds: number): InstrumentModel {
  return unmeasured(
    (g) => {
      const pea = g.multiply(
        g.oscillator(Waveform.Sine, g.add(38, g.multiply(g.drift(20), 6))),
        g.line("trill", 1, 0, 2),
      );
      const hz = g.transpose(
        g.pitch(),
        g.add(g.multiply(pea, 0.5), g.curve(g.time(), [0, -1.5, 0.02, 0])),
      );
      const tone = g.harmonics(hz, "60 0: 6 40 34 56", tilt(g, 2), 1, 0, 0, 0, 0.15);
      const breath = g.curve(g.time(), [0, 0, 0.012, 1, seconds - 0.03, 0.9, seconds, 0]);
      return g.multiply(tone, product(g, breath, g.add(1, g.multiply(pea, 0.45)), g.velocity()));
    },
    { duration: HIT_SECONDS, frequency, pan: 0.4 },
  );
}

/** A stick that is rubbed under a drum's head. The thumb's pressure bends the pitch through `semitones`. */
function cuica(frequency: number, seconds: number, semitones: readonly number[]): InstrumentModel {
  return unmeasured(
    (g) => {
      const share = g.divide(g.time(), seconds);
      const bend = g.curve(
        share,
        semitones.flatMap((y, i) => [i / (semitones.length - 1), y]),
      );
      const hz = g.transpose(g.pitch(), g.multiply(bend, g.line("bend", 1, 0, 2)));
      const tone = g.harmonics(
        hz,
        "60 0: 6 16 26 32 40 46 52 58",
        tilt(g, 2),
        1,
        0,
        0,
        0,
        0.08,
        0.01,
      );
      return g.multiply(
        tone,
        g.multiply(g.curve(share, [0, 0, 0.15, 1, 0.5, 0.7, 0.8, 0.12, 1, 0]), g.velocity()),
      );
    },
    { duration: HIT_SECONDS, frequency, pan: -0.3 },
  );
}

/** A record under the needle: a rough tone that follows the hand's speed. */
function scratch(frequency: number, seconds: number): InstrumentModel {
  return unmeasured(
    (g) => {
      const speed = g.curve(g.divide(g.time(), seconds), [0, 0.25, 0.35, 1, 0.6, 0.9, 1, 0.2]);
      const hz = g.multiply(g.pitch(), speed);
      const groove = g.mix(
        g.oscillator(Waveform.Sawtooth, hz),
        g.oscillator(Waveform.WhiteNoise, 0),
        g.line("hiss", 0.6, 0, 1),
      );
      const band = g.filter(
        FilterMode.Bandpass,
        groove,
        product(g, hz, g.line("brightness", 4, 1, 10), g.add(g.velocity(), 0.4)),
        0.2,
      );
      return g.multiply(band, product(g, speed, hitLevel(g, seconds), 2));
    },
    { duration: HIT_SECONDS, frequency, pan: -0.2 },
  );
}

const SKIN = { modes: 14, bend: 4.5 };
const CYMBAL = { modes: 96, noise: "wash", plate: [0.017, 0.7] } as const;
const HAT = { modes: 32, noise: "wash", plate: [0.009, 0.4], pan: 0.3 } as const;
const SHAKEN = { modes: 0 };

export const KIT: Family = {
  category: "Drums",
  instruments: {
    kick_acoustic: drum({ modes: 8, bend: 12, noise: "beater" }),
    kick_punchy: drum({ modes: 8, bend: 12, noise: "beater" }),
    snare_acoustic: drum({ modes: 18, bend: 2, noise: "snares" }),
    snare_tight: drum({ modes: 18, bend: 2, noise: "snares" }),
    side_stick: drum({ modes: 24, plate: [0.009, 0.45] }),
    sticks: drum({ modes: 10 }),
    clap: drum({ modes: 0, strokes: hands, pan: -0.15 }),
    slap: drum({ modes: 4 }),
    tom_floor_low: drum({ ...SKIN, pan: -0.45 }),
    tom_floor_high: drum({ ...SKIN, pan: -0.3 }),
    tom_low: drum({ ...SKIN, pan: -0.15 }),
    tom: drum(SKIN),
    tom_mid_high: drum({ ...SKIN, pan: 0.2 }),
    tom_high: drum({ ...SKIN, pan: 0.35 }),
    hat_closed: drum(HAT),
    hat_pedal: drum(HAT),
    hat_open: drum({ ...HAT, modes: 80, plate: [0.012, 0.6] }),
    crash: drum({ ...CYMBAL, pan: 0.3 }),
    crash_dark: drum({ ...CYMBAL, pan: -0.3 }),
    splash: drum({ ...CYMBAL, modes: 64, pan: -0.15 }),
    china: drum({ ...CYMBAL, pan: -0.4 }),
    ride: drum({ ...CYMBAL, pan: -0.3 }),
    ride_dark: drum({ ...CYMBAL, pan: -0.4 }),
    ride_bell: drum({ ...CYMBAL, modes: 48, pan: -0.3 }),
    tambourine: drum({ modes: 64, noise: "jingles", plate: [0.003, 0.25], pan: 0.15 }),
    cowbell: drum({ modes: 20, plate: [0.002, 0.3], pan: 0.25 }),
    vibraslap: drum({ modes: 0, strokes: ridges(27), pan: -0.4 }),
    bongo: drum({ modes: 12, noise: "hand", pan: 0.45 }),
    bongo_low: drum({ modes: 12, noise: "hand", pan: 0.45 }),
    conga_muted: drum({ modes: 12, noise: "hand", pan: -0.35 }),
    conga: drum({ modes: 12, noise: "hand", pan: -0.35 }),
    conga_low: drum({ modes: 12, noise: "hand", pan: -0.3 }),
    timbale: drum({ modes: 28, plate: [0.007, 0.5], pan: 0.3 }),
    timbale_low: drum({ modes: 28, plate: [0.007, 0.5], pan: 0.3 }),
    agogo_high: drum({ modes: 12, pan: -0.45 }),
    agogo_low: drum({ modes: 12, pan: -0.45 }),
    cabasa: drum({ ...SHAKEN, pan: -0.45 }),
    maracas: drum({ ...SHAKEN, pan: -0.5 }),
    shaker: drum({ ...SHAKEN, pan: 0.4 }),
    whistle_short: whistle(2400, 0.12),
    whistle_long: whistle(2000, 0.5),
    guiro_short: drum({ modes: 0, strokes: ridges(110), pan: 0.4 }),
    guiro: drum({ modes: 0, strokes: ridges(45), pan: 0.4 }),
    claves: drum({ modes: 6, pan: 0.25 }),
    woodblock_high: drum({ modes: 10, pan: 0.45 }),
    woodblock_low: drum({ modes: 10, pan: 0.45 }),
    cuica_muted: cuica(620, 0.2, [-3, 0, 1, 0]),
    cuica: cuica(250, 0.35, [3, 1, 0, -2]),
    triangle_muted: drum({ modes: 20, pan: -0.5 }),
    triangle: drum({ modes: 20, pan: -0.5 }),
    jingle_bell: drum({ modes: 64, noise: "jingles", plate: [0.004, 0.6], pan: 0.45 }),
    bell_tree: drum({ modes: 48, noise: "wash", plate: [0.004, 0.6], pan: 0.5 }),
    castanets: drum({ modes: 6, pan: -0.4 }),
    surdo_muted: drum({ modes: 10, noise: "beater", pan: -0.2 }),
    surdo: drum({ modes: 10, noise: "beater", pan: -0.2 }),
    high_q: drum({ modes: 2, bend: 36, noise: "click" }),
    scratch_push: scratch(420, 0.16),
    scratch_pull: scratch(300, 0.2),
    square_click: drum({ modes: 8, noise: "click" }),
    metronome_click: drum({ modes: 8, noise: "click" }),
    metronome_bell: drum({ modes: 12, noise: "click" }),
  },
};
