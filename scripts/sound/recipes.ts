// What `generate` makes of each kind: settings of the stock voice, at no particular level.

import type { Choices } from "../checks";
import { Curve, FilterMode, Waveform } from "../engine/protocol";
import type { Sound } from "../parameters/table";
import { type Dice, tidy } from "./dice";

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
function held(dice: Dice, seconds: number): Effect {
  const duration = tidy(seconds * dice.between(0.4, 0.7));
  const release = tidy(seconds - duration);
  return { duration, attack: 0, decay: duration, sustain: dice.between(0.6, 0.9), release };
}

/** Returns settings for a pitch that rises until the note is released. */
function rising(semitones: number, seconds: number): Partial<Sound> {
  return { mod_to_pitch: semitones, mod_attack: seconds, mod_sustain: 1, mod_release: 60 };
}

function falling(semitones: number, seconds: number): Partial<Sound> {
  return { mod_to_pitch: semitones, mod_decay: seconds, mod_release: 0.01 };
}

function tone(dice: Dice, ...waveforms: Waveform[]): Partial<Sound> {
  const waveform = dice.oneOf(...waveforms);
  if (waveform === Square) return { waveform, pulse_width: dice.oneOf(0.125, 0.25, 0.35, 0.5) };
  if (waveform === Sawtooth) return { waveform };
  return {
    waveform,
    ...dice.maybe(0.6, { fm_depth: dice.between(0.3, 1.1), fm_multiple: dice.whole(2, 3) }),
  };
}

function mellowed(dice: Dice, chance: number): Partial<Sound> {
  return dice.maybe(chance, {
    filter_mode: FilterMode.Lowpass,
    filter_cutoff: dice.across(3500, 9000),
    filter_resonance: dice.between(0, 0.25),
  });
}

function coin(dice: Dice): Effect {
  const arpeggio = dice.oneOf(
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
    ...struck(dice.between(0.28, 0.55)),
    ...tone(dice, Square, Square, Sawtooth, Triangle, Sine),
    ...mellowed(dice, 0.3),
    frequency: dice.across(600, 1400),
    arpeggio,
    arpeggio_rate: dice.between(12, 20),
    arpeggio_loops: false,
  };
}

function laser(dice: Dice): Effect {
  const seconds = dice.across(0.14, 0.4);
  return {
    ...struck(seconds),
    ...tone(dice, Square, Sawtooth, Sawtooth, Sine, Triangle),
    ...falling(dice.between(18, 38), seconds),
    ...mellowed(dice, 0.3),
    ...dice.maybe(0.3, {
      unison: dice.whole(2, 3),
      unison_detune: dice.between(15, 45),
      unison_spread: 0.5,
    }),
    ...dice.maybe(0.25, {
      lfo_to_amplitude: dice.between(0.3, 0.7),
      lfo_rate: dice.between(25, 45),
    }),
    ...dice.maybe(0.25, { drive: dice.between(0.2, 0.45) }),
    frequency: dice.across(130, 380),
  };
}

function explosion(dice: Dice): Effect {
  const seconds = dice.across(0.6, 1.8);
  return {
    ...struck(seconds),
    ...falling(dice.between(8, 24), tidy(seconds * dice.between(0.5, 1))),
    ...dice.maybe(0.3, { crush_rate: dice.across(3000, 9000) }),
    ...dice.maybe(0.4, {
      lfo_to_amplitude: dice.between(0.3, 0.6),
      lfo_rate: dice.between(9, 24),
      lfo_waveform: PinkNoise,
    }),
    waveform: dice.oneOf(ChipNoise, ChipNoise, PinkNoise, WhiteNoise),
    frequency: dice.across(40, 130),
    filter_mode: FilterMode.Lowpass,
    filter_cutoff: dice.across(180, 520),
    filter_resonance: dice.between(0, 0.25),
    mod_to_cutoff: dice.between(2.5, 4.2),
    drive: dice.between(0.4, 0.8),
  };
}

function powerUp(dice: Dice): Effect {
  const seconds = dice.between(0.45, 0.9);
  const chord = dice.oneOf([0, 4, 7], [0, 5, 7], [0, 3, 7], [0, 4, 9], [0, 7]);
  const climb = [0, 12, 24].flatMap((octave) => chord.map((step) => octave + step));
  const envelope = held(dice, seconds);
  const ways: Partial<Sound>[] = [
    { arpeggio: climb, arpeggio_rate: tidy((1.2 * climb.length) / seconds), arpeggio_loops: false },
    {
      ...rising(dice.between(16, 26), envelope.duration),
      arpeggio: chord,
      arpeggio_rate: dice.between(22, 36),
    },
    {
      ...rising(dice.between(14, 26), envelope.duration),
      lfo_to_pitch: dice.between(1, 2.5),
      lfo_rate: dice.between(10, 20),
      lfo_waveform: dice.oneOf(Sine, Sawtooth),
    },
  ];
  return {
    ...envelope,
    ...tone(dice, Square, Square, Sawtooth, Triangle, Sine),
    ...mellowed(dice, 0.4),
    ...dice.oneOf(...ways),
    frequency: dice.across(190, 420),
  };
}

function hit(dice: Dice): Effect {
  const seconds = dice.across(0.1, 0.25);
  return {
    ...struck(seconds),
    ...tone(dice, Square, Sawtooth, Triangle, ChipNoise),
    ...falling(dice.between(12, 30), tidy(seconds * dice.between(0.5, 1))),
    ...dice.maybe(0.3, { crush_bits: dice.whole(3, 5) }),
    frequency: dice.across(60, 170),
    noise_level: dice.between(0.3, 0.9),
    filter_mode: FilterMode.Lowpass,
    filter_cutoff: dice.across(500, 1800),
    mod_to_cutoff: dice.between(1.5, 3),
    drive: dice.between(0.2, 0.6),
  };
}

function jump(dice: Dice): Effect {
  const envelope = held(dice, dice.between(0.17, 0.36));
  return {
    ...envelope,
    ...tone(dice, Square, Square, Square, Triangle, Sine),
    ...rising(dice.between(9, 22), tidy(envelope.duration * dice.between(0.8, 1))),
    ...mellowed(dice, 0.5),
    frequency: dice.across(160, 420),
  };
}

function blip(dice: Dice): Effect {
  return {
    ...held(dice, dice.across(0.05, 0.14)),
    ...tone(dice, Square, Square, Sawtooth, Triangle, Sine),
    ...mellowed(dice, 0.4),
    frequency: dice.across(330, 1500),
  };
}

function anything(dice: Dice): Effect {
  const seconds = dice.across(0.15, 1.6);
  const sweep = dice.oneOf(rising, falling);
  return {
    ...dice.oneOf(struck(seconds), struck(seconds, Curve.Exponential), held(dice, seconds)),
    ...tone(dice, Sine, Triangle, Sawtooth, Square, ChipNoise, PinkNoise, BrownNoise),
    ...dice.maybe(0.7, sweep(dice.between(4, 26), tidy(seconds * dice.between(0.3, 1)))),
    ...dice.maybe(0.4, { fm_depth: dice.across(0.5, 5), fm_multiple: dice.between(0.25, 4) }),
    ...dice.maybe(0.5, {
      filter_mode: dice.oneOf(FilterMode.Lowpass, FilterMode.Bandpass, FilterMode.Highpass),
      filter_cutoff: dice.across(300, 3000),
      filter_resonance: dice.between(0, 0.6),
      mod_to_cutoff: dice.between(-2, 2),
    }),
    ...dice.maybe(0.4, {
      lfo_to_pitch: dice.across(0.3, 7),
      lfo_rate: dice.across(4, 40),
      lfo_waveform: dice.whole(Sine, WhiteNoise),
    }),
    ...dice.maybe(0.3, {
      arpeggio: [0, dice.whole(-12, 12), dice.whole(-12, 12)],
      arpeggio_rate: dice.across(8, 40),
    }),
    ...dice.maybe(0.2, { unison: dice.whole(2, 5), unison_detune: dice.between(10, 60) }),
    ...dice.maybe(0.2, {
      osc2_level: dice.between(0.3, 0.8),
      osc2_transpose: dice.oneOf(-12, 7, 12),
    }),
    ...dice.maybe(0.25, { drive: dice.between(0.2, 0.7) }),
    ...dice.maybe(0.2, { crush_rate: dice.across(2000, 9000) }),
    frequency: dice.across(90, 900),
  };
}

/** The recipes, in the order of `Kind`. */
export const RECIPES: readonly ((dice: Dice) => Effect)[] = [
  coin,
  laser,
  explosion,
  powerUp,
  hit,
  jump,
  blip,
  anything,
];
