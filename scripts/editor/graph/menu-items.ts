// What the graph editor's menu offers: each signal, and ready-made nodes under the names that users
// look for.

import { titleOf } from "../../binding";
import { FilterMode, Waveform } from "../../engine/protocol";
import { SIGNAL_GROUPS, type SignalName } from "../../graph/signal-types";
import { FILTER_MODES, WAVEFORMS } from "../../parameters/enums";

export interface MenuItem {
  readonly title: string;
  readonly signal: SignalName;
  /** The new node's values by the names of its arguments, where they are not the usual ones. */
  readonly values?: Readonly<Record<string, number>>;
  readonly keywords?: string;
}

const KEYWORDS: Partial<Record<SignalName, string>> = {
  oscillator: "vco tone wave fm",
  sample: "wav ogg mp3 recording",
  soundfont: "sf2 sf3 bank instrument",
  partials: "additive modal bell bar sines",
  harmonics: "additive unison ensemble section choir bow breath",
  overtones: "additive piano guitar string",
  noise_bands: "cymbal breath shaped",
  impulses: "dust crackle clicks rain",
  resonators: "body formant vowel modal",
  equalizer: "eq peak dip bell boost cut",
  drift: "wander random smooth",
  curve: "map scale key velocity breakpoints",
  sum_voices: "bus shared mix all",
  reverb: "room hall space",
  sfxr: "jsfxr gdfxr retro effect",
  pitch: "note key frequency hz",
  line: "slider knob parameter control",
  envelope: "adsr attack decay sustain release",
  add: "plus sum offset",
  subtract: "minus",
  multiply: "times scale ring modulation",
  mix: "crossfade blend",
  tanh: "distortion drive saturation overdrive clip",
  filter: "vcf cutoff resonance",
  delay: "echo feedback comb",
  hold: "bitcrush downsample",
  string: "pluck guitar karplus",
};

const READY_MADE: MenuItem[] = [
  ...Object.keys(WAVEFORMS.values).map(
    (key, waveform): MenuItem => ({
      title: titleOf(key),
      signal: "oscillator",
      values: { waveform },
      keywords: waveform === Waveform.Square ? "pulse pwm" : "",
    }),
  ),
  {
    title: "LFO",
    signal: "oscillator",
    values: { hz: 5 },
    keywords: "vibrato tremolo wobble modulation",
  },
  { title: "Gain", signal: "multiply", values: { b: 0.5 }, keywords: "volume level amplifier vca" },
  ...Object.keys(FILTER_MODES.values).flatMap((key, mode): MenuItem[] =>
    mode === FilterMode.Off ? [] : [{ title: titleOf(key), signal: "filter", values: { mode } }],
  ),
];

/** The items with their groups. A ready-made node follows the signal that it is made of. */
export const MENU_ITEMS: [group: string, item: MenuItem][] = Object.entries(SIGNAL_GROUPS).flatMap(
  ([group, types]) =>
    (Object.keys(types) as SignalName[])
      .flatMap((signal) => [
        { title: titleOf(signal), signal, keywords: KEYWORDS[signal] },
        ...READY_MADE.filter((item) => item.signal === signal),
      ])
      .map((item): [string, MenuItem] => [group, item]),
);
