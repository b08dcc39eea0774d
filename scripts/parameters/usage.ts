// Whether a part of the stock voice changes the sound, given the other settings.

import { FilterMode, Waveform } from "../engine/protocol";

/** The sound properties. Flags and the arpeggio count only as to whether they are set. */
export type Settings = Readonly<Record<string, number>>;
export type Test = (sound: Settings) => boolean;

const isNoise = (waveform: number): boolean => waveform >= Waveform.WhiteNoise;
const hasPitch = (waveform: number): boolean =>
  !isNoise(waveform) || waveform === Waveform.ChipNoise;

function waveformsOf(sound: Settings): number[] {
  return sound.osc2_level ? [sound.waveform, sound.osc2_waveform] : [sound.waveform];
}

export function isSet(name: string): Test {
  return (sound) => !!sound[name];
}

export const isFiltered: Test = (sound) => sound.filter_mode !== FilterMode.Off;
export const isPitched: Test = (sound) =>
  waveformsOf(sound).some(hasPitch) || (isFiltered(sound) && !!sound.key_to_cutoff);
export const isSquare: Test = (sound) => waveformsOf(sound).includes(Waveform.Square);
export const isTone: Test = (sound) => !isNoise(sound.waveform);
export const hasUnison: Test = (sound) => isTone(sound) && sound.unison > 1;
export const hasPitchedOsc2: Test = (sound) => !!sound.osc2_level && hasPitch(sound.osc2_waveform);
export const takesFm: Test = (sound) => hasPitch(sound.waveform);
export const hasFm: Test = (sound) => takesFm(sound) && !!(sound.fm_depth || sound.mod_to_fm);
export const hasModEnvelope: Test = (sound) =>
  (isPitched(sound) && !!sound.mod_to_pitch) ||
  (takesFm(sound) && !!sound.mod_to_fm) ||
  (isFiltered(sound) && !!sound.mod_to_cutoff);
export const hasLfo: Test = (sound) =>
  !!sound.lfo_to_amplitude ||
  (isPitched(sound) && !!sound.lfo_to_pitch) ||
  (isFiltered(sound) && !!sound.lfo_to_cutoff) ||
  (isSquare(sound) && !!sound.lfo_to_pulse_width);
export const hasChance: Test = (sound) =>
  !!(sound.noise_level || sound.variation) ||
  waveformsOf(sound).some(isNoise) ||
  (hasLfo(sound) && isNoise(sound.lfo_waveform));
