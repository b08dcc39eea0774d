/** sfxr's sliders, in the order of a graph's lines for them. Up to the volume, that is the order of jsfxr's codes. */
export enum Slider {
  Wave,
  Attack,
  Sustain,
  Punch,
  Decay,
  Frequency,
  MinFrequency,
  Slide,
  DeltaSlide,
  VibratoDepth,
  VibratoSpeed,
  ChangeAmount,
  ChangeSpeed,
  Duty,
  DutySweep,
  RepeatSpeed,
  PhaserOffset,
  PhaserSweep,
  LowpassCutoff,
  LowpassSweep,
  LowpassResonance,
  HighpassCutoff,
  HighpassSweep,
  Volume,
  SampleRate,
  Count,
}

export enum SfxrWave {
  Square,
  Sawtooth,
  Sine,
  Noise,
}

/** sfxr counts its times in frames at this sample rate. */
export const SFXR_RATE: f64 = 44100.0;
