// Which natural preset plays each of General MIDI's programs and drums.

import { DRUMS } from "../../engine/song/protocol";

/** The presets of General MIDI's programs, eight to a row, from program 0. */
const PROGRAMS = `
  piano piano_bright piano_electric_grand piano_honky_tonk electric_piano electric_piano_fm harpsichord clavinet
  celesta glockenspiel music_box vibraphone marimba xylophone tubular_bells dulcimer
  organ_drawbar organ_percussive organ_rock organ_church organ_reed accordion harmonica bandoneon
  guitar_nylon guitar_steel guitar_jazz guitar_clean guitar_muted guitar_overdrive guitar_distortion guitar_harmonics
  bass_upright bass_finger bass_pick bass_fretless bass_slap bass_pop bass_synth bass_synth_fm
  violin viola cello contrabass strings_tremolo pizzicato harp timpani
  strings_ensemble strings_slow strings_synth pad_strings choir voice_oohs voice_synth orchestra_hit
  trumpet trombone tuba trumpet_muted french_horn brass_section brass_synth brass_synth_soft
  sax_soprano sax_alto sax_tenor sax_baritone oboe english_horn bassoon clarinet
  piccolo flute recorder pan_flute bottle shakuhachi whistle ocarina
  lead_square lead_twin_saw lead_calliope lead_flute lead_charang lead_voice lead_fifths lead_saw
  pad_fantasia pad_warm pad_poly pad_choir pad_glass pad_metallic pad_halo pad_sweep
  pad_rain pad_soundtrack pad_crystal pad_atmosphere pad_brightness pad_goblins pad_echoes pad_sci_fi
  sitar banjo shamisen koto kalimba bagpipe fiddle shanai
  tinkle_bell agogo steel_drum woodblock taiko melodic_tom synth_drum reverse_cymbal
  fret_noise breath waves bird telephone helicopter applause gunshot
`;

const LOWEST_DRUM_KEY = 27;
const KIT = `
  high_q slap scratch_push scratch_pull sticks square_click metronome_click metronome_bell
  kick_acoustic kick_punchy side_stick snare_acoustic clap snare_tight tom_floor_low hat_closed
  tom_floor_high hat_pedal tom_low hat_open tom tom_mid_high crash tom_high
  ride china ride_bell tambourine splash cowbell crash_dark vibraslap
  ride_dark bongo bongo_low conga_muted conga conga_low timbale timbale_low
  agogo_high agogo_low cabasa maracas whistle_short whistle_long guiro_short guiro
  claves woodblock_high woodblock_low cuica_muted cuica triangle_muted triangle shaker
  jingle_bell bell_tree castanets surdo_muted surdo
`;

function namesIn(table: string): string[] {
  return table.trim().split(/\s+/);
}

/** The place of each preset in the bank, by its name. `key` is 0 unless it is a drum. */
export const PLACES = new Map<string, { readonly program: number; readonly key: number }>([
  ...namesIn(PROGRAMS).map((name, program) => [name, { program, key: 0 }] as const),
  ...namesIn(KIT).map((name, i) => [name, { program: DRUMS, key: LOWEST_DRUM_KEY + i }] as const),
]);
