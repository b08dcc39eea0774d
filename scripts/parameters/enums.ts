// The public names of the engine's enums, in the engine's order.

import type { Choices } from "../checks";

export const WAVEFORMS: Choices = {
  name: "Waveform",
  prefix: "WAVEFORM_",
  values: {
    SINE: "A pure tone.",
    TRIANGLE: "Soft, with weak odd harmonics.",
    SAWTOOTH: "Bright, with every harmonic.",
    SQUARE: "Hollow. `pulse_width` narrows it to a pulse.",
    WHITE_NOISE: "A hiss, as strong at every frequency.",
    BROWN_NOISE: "A rumble, which falls by 6 dB an octave.",
    PINK_NOISE: "A rush, which falls by 3 dB an octave.",
    CHIP_NOISE:
      "The crunch of an 8-bit console's noise. It follows the pitch, and aliases on purpose.",
  },
};

export const CURVES: Choices = {
  name: "EnvelopeCurve",
  prefix: "CURVE_",
  values: {
    LINEAR: "Each stage is a straight line.",
    EXPONENTIAL: "Each stage moves fast at first and then slows, and still ends on time.",
  },
};

export const FILTER_MODES: Choices = {
  name: "FilterMode",
  prefix: "FILTER_",
  values: {
    OFF: "No filter.",
    LOWPASS: "Keeps what is below the cutoff.",
    HIGHPASS: "Keeps what is above the cutoff.",
    BANDPASS: "Keeps what is around the cutoff, at full level there.",
  },
};

export const FILTER_SLOPES: Choices = {
  name: "FilterSlope",
  prefix: "SLOPE_",
  values: {
    "12_DB": "Falls by 12 dB an octave.",
    "24_DB": "Falls by 24 dB an octave: darker, and rounder.",
  },
};
