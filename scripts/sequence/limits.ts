import { type Check, integer, number, type Range } from "../checks";
import { DRUMS } from "../engine/song/protocol";
import { VARIATIONS } from "../parameters/limits";

export { MAX_TRACKS } from "../engine/song/protocol";

export const MAX_NOTES = 1_000_000;
/** This limits a track's notes, ramps and controller events together. */
export const MAX_EVENTS = 4_000_000;
export const DEFAULT_BPM = 120;
export const DEFAULT_BAR_BEATS = 4;
export const DEFAULT_SONG_VOICES = 64;
export const DEFAULT_REVERB_DECAY = 1.8;
export const DEFAULT_STEP_BEATS = 0.25;
/** Neither a sequence nor its loop may be shorter than this. */
export const SHORTEST_SECONDS = 0.01;

export const BEATS: Range = { min: 0, max: 2 ** 31 };
export const TEMPOS: Range = { min: 1, max: 10000 };
export const BAR_BEATS: Range = { min: 1 / 16, max: 1024 };
export const TRACK_LEVELS: Range = { min: 0, max: 4 };
export const PANS: Range = { min: -1, max: 1 };
export const SENDS: Range = { min: 0, max: 1 };
export const EFFECT_LEVELS: Range = { min: 0, max: 2 };
export const REVERB_DECAYS: Range = { min: 0.1, max: 20 };
export const VOLUME_DECIBELS: Range = { min: -80, max: 36 };

export const checkBeat = number(BEATS);
export const checkTempo = number(TEMPOS);
export const checkBarBeats = number(BAR_BEATS);
export const checkTrackLevel = number(TRACK_LEVELS);
export const checkPan = number(PANS);
export const checkSend = number(SENDS);
export const checkVariation = integer(VARIATIONS);
export const checkProgram = integer({ min: 0, max: DRUMS });

/** The end of a span of beats, which may be infinite. */
export const checkEndBeat: Check<number> = (value, name) =>
  value === Infinity ? value : checkBeat(value, name);
