// The work that is timed. Every peer plays the same notes with the same settings.

import type { Patch } from "../scripts/control/offline";
import { FilterMode, Waveform } from "../scripts/engine/protocol";
import { RecordedSynth } from "../tools/replay";

export const RATE = 48000;
/** A note starts each second and is held for half of it, so the voice never rests. */
const NOTE = 57;
const HELD_SECONDS = 0.5;

export const PLAIN: Patch = {
  waveform: Waveform.Sawtooth,
  filter_mode: FilterMode.Lowpass,
  filter_cutoff: 2000,
  filter_resonance: 0.3,
  attack: 0.01,
  decay: 0.1,
  sustain: 0.5,
  release: 0.5,
};

/** The cutoff falls by three octaves, from the start of the note to the end of its release. */
export const SWEPT: Patch = {
  ...PLAIN,
  filter_cutoff: 500,
  mod_to_cutoff: 3,
  mod_attack: 0.01,
  mod_decay: 0.49,
  mod_sustain: 0.5,
  mod_release: 0.5,
};

/** The second envelope moves for the whole note. */
export const FULL: Patch = {
  ...PLAIN,
  fm_depth: 1,
  fm_multiple: 2,
  mod_decay: 0.5,
  mod_sustain: 0.3,
  mod_release: 0.5,
  mod_to_pitch: 0.5,
  mod_to_cutoff: 2,
  mod_to_fm: 1,
  lfo_to_pitch: 0.2,
  lfo_to_cutoff: 0.5,
  lfo_to_amplitude: 0.2,
};

/** A script for the compiled engine. Many voices are spread over a semitone, so each does the same work. */
export function playing(patch: Patch, seconds: number, voices = 1): RecordedSynth {
  const synth = new RecordedSynth(
    { ...patch, amplitude: 0.5 / voices },
    { maxVoices: voices > 1 ? voices : undefined },
  );
  for (let second = 0; second < seconds; second++) {
    for (let voice = 0; voice < voices; voice++) {
      synth.playNote(NOTE + voice / voices, HELD_SECONDS, 1, second);
    }
  }
  synth.renderOnReplay(seconds * RATE);
  return synth;
}
