// What `generate` makes of each kind: settings of the stock voice, at no particular level.

import type { Choices } from "../checks";
import { Curve, FilterMode, Waveform } from "../engine/protocol";
import type { Sound } from "../parameters/table";
import { toDigits } from "./rounding";
import type { SeededRandom } from "./seeded-random";

export enum Kind {
  Coin,
  Laser,
  Explosion,
  PowerUp,
  Hit,
  Jump,
  Blip,
  Random,
}

export const KINDS: Choices = {
  name: "Kind",
  prefix: "KIND_",
  values: {
    COIN: "A bright note that steps up.",
    LASER: "A tone that falls fast.",
    EXPLOSION: "A burst of noise that darkens.",
    POWER_UP: "A climb, by steps or with a warble.",
    HIT: "A short, rough blow.",
    JUMP: "A tone that slides up.",
    BLIP: "A short, steady beep.",
    RANDOM: "Anything.",
  },
};

export type Effect = Partial<Sound> & { readonly duration: number };

const { Sine, Triangle, Sawtooth, Square, WhiteNoise, BrownNoise, PinkNoise, ChipNoise } = Waveform;

/** Returns an envelope that fades out over the whole note. */
function struck(seconds: number, envelope_curve = Curve.Linear): Effect {
  return {
    duration: seconds,
    attack: 0,
    decay: seconds,
    sustain: 0,
    release: 0.01,
    envelope_curve,
  };
}

/** Returns an envelope that holds most of its level, and then fades. */
function held(random: SeededRandom, seconds: number): Effect {
  const duration = toDigits(seconds * random.between(0.4, 0.7));
  const release = toDigits(seconds - duration);
  return { duration, attack: 0, decay: duration, sustain: random.between(0.6, 0.9), release };
}

/** Returns settings for a pitch that rises until the note is released. */
function rising(semitones: number, seconds: number): Partial<Sound> {
  return { mod_to_pitch: semitones, mod_attack: seconds, mod_sustain: 1, mod_release: 60 };
}

function falling(semitones: number, seconds: number): Partial<Sound> {
  return { mod_to_pitch: semitones, mod_decay: seconds, mod_release: 0.01 };
}

function tone(random: SeededRandom, ...waveforms: Waveform[]): Partial<Sound> {
  const waveform = random.oneOf(...waveforms);
  if (waveform === Square) return { waveform, pulse_width: random.oneOf(0.125, 0.25, 0.35, 0.5) };
  if (waveform === Sawtooth) return { waveform };
  return {
    waveform,
    ...random.maybe(0.6, { fm_depth: random.between(0.3, 1.1), fm_multiple: random.whole(2, 3) }),
  };
}

function mellowed(random: SeededRandom, chance: number): Partial<Sound> {
  return random.maybe(chance, {
    filter_mode: FilterMode.Lowpass,
    filter_cutoff: random.across(3500, 9000),
    filter_resonance: random.between(0, 0.25),
  });
}

function coin(random: SeededRandom): Effect {
  const arpeggio = random.oneOf(
    [0, 4],
    [0, 5],
    [0, 5],
    [0, 7],
    [0, 12],
    [0, 4, 7],
    [0, 7, 12],
    [0, 5, 9],
  );
  return {
    ...struck(random.between(0.28, 0.55)),
    ...tone(random, Square, Square, Sawtooth, Triangle, Sine),
    ...mellowed(random, 0.3),
    frequency: random.across(600, 1400),
    arpeggio,
    arpeggio_rate: random.between(12, 20),
    arpeggio_loops: false,
  };
}

function laser(random: SeededRandom): Effect {
  const seconds = random.across(0.14, 0.4);
  return {
    ...struck(seconds),
    ...tone(random, Square, Sawtooth, Sawtooth, Sine, Triangle),
    ...falling(random.between(18, 38), seconds),
    ...mellowed(random, 0.3),
    ...random.maybe(0.3, {
      unison: random.whole(2, 3),
      unison_detune: random.between(15, 45),
      unison_spread: 0.5,
    }),
    ...random.maybe(0.25, {
      lfo_to_amplitude: random.between(0.3, 0.7),
      lfo_rate: random.between(25, 45),
    }),
    ...random.maybe(0.25, { drive: random.between(0.2, 0.45) }),
    frequency: random.across(130, 380),
  };
}

function explosion(random: SeededRandom): Effect {
  const seconds = random.across(0.6, 1.8);
  return {
    ...struck(seconds),
    ...falling(random.between(8, 24), toDigits(seconds * random.between(0.5, 1))),
    ...random.maybe(0.3, { crush_rate: random.across(3000, 9000) }),
    ...random.maybe(0.4, {
      lfo_to_amplitude: random.between(0.3, 0.6),
      lfo_rate: random.between(9, 24),
      lfo_waveform: PinkNoise,
    }),
    waveform: random.oneOf(ChipNoise, ChipNoise, PinkNoise, WhiteNoise),
    frequency: random.across(40, 130),
    filter_mode: FilterMode.Lowpass,
    filter_cutoff: random.across(180, 520),
    filter_resonance: random.between(0, 0.25),
    mod_to_cutoff: random.between(2.5, 4.2),
    drive: random.between(0.4, 0.8),
  };
}

function powerUp(random: SeededRandom): Effect {
  const seconds = random.between(0.45, 0.9);
  const chord = random.oneOf([0, 4, 7], [0, 5, 7], [0, 3, 7], [0, 4, 9], [0, 7]);
  const climb = [0, 12, 24].flatMap((octave) => chord.map((step) => octave + step));
  const envelope = held(random, seconds);
  const ways: Partial<Sound>[] = [
    {
      arpeggio: climb,
      arpeggio_rate: toDigits((1.2 * climb.length) / seconds),
      arpeggio_loops: false,
    },
    {
      ...rising(random.between(16, 26), envelope.duration),
      arpeggio: chord,
      arpeggio_rate: random.between(22, 36),
    },
    {
      ...rising(random.between(14, 26), envelope.duration),
      lfo_to_pitch: random.between(1, 2.5),
      lfo_rate: random.between(10, 20),
      lfo_waveform: random.oneOf(Sine, Sawtooth),
    },
  ];
  return {
    ...envelope,
    ...tone(random, Square, Square, Sawtooth, Triangle, Sine),
    ...mellowed(random, 0.4),
    ...random.oneOf(...ways),
    frequency: random.across(190, 420),
  };
}

function hit(random: SeededRandom): Effect {
  const seconds = random.across(0.1, 0.25);
  return {
    ...struck(seconds),
    ...tone(random, Square, Sawtooth, Triangle, ChipNoise),
    ...falling(random.between(12, 30), toDigits(seconds * random.between(0.5, 1))),
    ...random.maybe(0.3, { crush_bits: random.whole(3, 5) }),
    frequency: random.across(60, 170),
    noise_level: random.between(0.3, 0.9),
    filter_mode: FilterMode.Lowpass,
    filter_cutoff: random.across(500, 1800),
    mod_to_cutoff: random.between(1.5, 3),
    drive: random.between(0.2, 0.6),
  };
}

function jump(random: SeededRandom): Effect {
  const envelope = held(random, random.between(0.17, 0.36));
  return {
    ...envelope,
    ...tone(random, Square, Square, Square, Triangle, Sine),
    ...rising(random.between(9, 22), toDigits(envelope.duration * random.between(0.8, 1))),
    ...mellowed(random, 0.5),
    frequency: random.across(160, 420),
  };
}

function blip(random: SeededRandom): Effect {
  return {
    ...held(random, random.across(0.05, 0.14)),
    ...tone(random, Square, Square, Sawtooth, Triangle, Sine),
    ...mellowed(random, 0.4),
    frequency: random.across(330, 1500),
  };
}

function anything(random: SeededRandom): Effect {
  const seconds = random.across(0.15, 1.6);
  const sweep = random.oneOf(rising, falling);
  return {
    ...random.oneOf(struck(seconds), struck(seconds, Curve.Exponential), held(random, seconds)),
    ...tone(random, Sine, Triangle, Sawtooth, Square, ChipNoise, PinkNoise, BrownNoise),
    ...random.maybe(0.7, sweep(random.between(4, 26), toDigits(seconds * random.between(0.3, 1)))),
    ...random.maybe(0.4, { fm_depth: random.across(0.5, 5), fm_multiple: random.between(0.25, 4) }),
    ...random.maybe(0.5, {
      filter_mode: random.oneOf(FilterMode.Lowpass, FilterMode.Bandpass, FilterMode.Highpass),
      filter_cutoff: random.across(300, 3000),
      filter_resonance: random.between(0, 0.6),
      mod_to_cutoff: random.between(-2, 2),
    }),
    ...random.maybe(0.4, {
      lfo_to_pitch: random.across(0.3, 7),
      lfo_rate: random.across(4, 40),
      lfo_waveform: random.whole(Sine, WhiteNoise),
    }),
    ...random.maybe(0.3, {
      arpeggio: [0, random.whole(-12, 12), random.whole(-12, 12)],
      arpeggio_rate: random.across(8, 40),
    }),
    ...random.maybe(0.2, { unison: random.whole(2, 5), unison_detune: random.between(10, 60) }),
    ...random.maybe(0.2, {
      osc2_level: random.between(0.3, 0.8),
      osc2_transpose: random.oneOf(-12, 7, 12),
    }),
    ...random.maybe(0.25, { drive: random.between(0.2, 0.7) }),
    ...random.maybe(0.2, { crush_rate: random.across(2000, 9000) }),
    frequency: random.across(90, 900),
  };
}

/** The recipes, in the order of `Kind`. */
export const RECIPES: readonly ((random: SeededRandom) => Effect)[] = [
  coin,
  laser,
  explosion,
  powerUp,
  hit,
  jump,
  blip,
  anything,
];
