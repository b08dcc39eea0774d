import { SFXR_RATE } from "../engine/sfxr/protocol";
import type { Line } from "./signal";

const line = (name: string, initial = 0): Line => ({ name, initial, range: { min: 0, max: 1 } });
const signed = (name: string): Line => ({ name, initial: 0, range: { min: -1, max: 1 } });
/** jsfxr's random sounds go past the end of these sliders. */
const open = (name: string, initial: number): Line => ({
  name,
  initial,
  range: { min: 0, max: 2, sliderMax: 1 },
});

/** sfxr's sliders under its own names, in the order of `Slider` in engine/sfxr/protocol.ts. */
export const SFXR_LINES: readonly Line[] = [
  { name: "wave", initial: 0, range: { min: 0, max: 3, step: 1 } },
  line("attack_time"),
  open("sustain_time", 0.3),
  signed("sustain_punch"),
  open("decay_time", 0.4),
  open("start_frequency", 0.3),
  signed("min_frequency"),
  signed("slide"),
  signed("delta_slide"),
  line("vibrato_depth"),
  line("vibrato_speed"),
  signed("change_amount"),
  signed("change_speed"),
  signed("square_duty"),
  signed("duty_sweep"),
  signed("repeat_speed"),
  signed("phaser_offset"),
  signed("phaser_sweep"),
  line("lowpass_cutoff", 1),
  signed("lowpass_sweep"),
  line("lowpass_resonance"),
  line("highpass_cutoff"),
  signed("highpass_sweep"),
  line("sound_volume", 0.5),
  {
    name: "sound_rate",
    initial: SFXR_RATE,
    range: { min: 5512, max: SFXR_RATE, step: 1, unit: "Hz" },
  },
];
