import { type Check, integer, number, type Range, refuse } from "../checks";
import { MAX_SAMPLE_RATE, MIN_SAMPLE_RATE } from "../engine/clock";
import { MAX_STAGE_SECONDS, MAX_VOICES } from "../engine/protocol";

export const MAX_PENDING_EVENTS = 65536;
export const MAX_GRAPH_SIGNALS = 1024;
export const WAVETABLE_LENGTHS: Range = { min: 2, max: 8192 };
export const MAX_DELAY_SECONDS = 10;
export const MAX_FRAMES_PER_RENDER = 2 ** 24;
/** This limits one synth's delay lines and samples together. */
export const MAX_GRAPH_MEGABYTES = 512;

export const DEFAULT_PATCH_SECONDS = 0.25;
export const DEFAULT_SAMPLE_RATE = 48000;
export const DEFAULT_VOICES = 16;

export const SAMPLE_RATES: Range = { min: MIN_SAMPLE_RATE, max: MAX_SAMPLE_RATE };
export const VOICE_COUNTS: Range = { min: 1, max: MAX_VOICES };
export const VELOCITIES: Range = { min: 0, max: 1 };
export const STAGE_SECONDS: Range = { min: 0, max: MAX_STAGE_SECONDS };
export const DURATIONS: Range = { min: 0, max: 86400 };
/** A negative duration holds the note until its note-off. */
export const OPEN_DURATIONS: Range = { min: -1, max: DURATIONS.max };
/** A negative time means now. */
export const TIMES: Range = { min: -1, max: 1e9 };
export const SIGNAL_VALUES: Range = { min: -1e9, max: 1e9 };

export const checkSignalValue: Check<number> = number(SIGNAL_VALUES);
export const checkDuration: Check<number> = number(DURATIONS);
export const checkSampleRate: Check<number> = integer(SAMPLE_RATES);

const checkCount = integer({ min: 0, max: Infinity });

/** Too many are refused rather than clamped: the caller would count on getting them all. */
export const checkFrames: Check<number> = (value, name) => {
  const frames = checkCount(value, name);
  return frames > MAX_FRAMES_PER_RENDER
    ? refuse(name, frames, `at most ${MAX_FRAMES_PER_RENDER}`)
    : frames;
};

/** MIDI's bank numbers, and its kits. */
export const VARIATIONS: Range = { min: 0, max: 127 };
