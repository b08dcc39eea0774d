// Facts about Godot's mixer.

import { singleton } from "../../binding";

/** Godot mixes this many frames at a time. A driver may ask for several blocks in one burst. */
export const MIX_BLOCK_FRAMES = 512;
/** Godot's resampler gives its first frame this late. */
export const RESAMPLER_DELAY_FRAMES = 2;
/** A generator's playback reads its ring this many frames at a time, one read ahead. */
export const GENERATOR_READ_FRAMES = 128;
/** The delay from the next frame to be mixed to the first frame in a generator's ring. */
export const GENERATOR_DELAY_FRAMES = GENERATOR_READ_FRAMES + RESAMPLER_DELAY_FRAMES;
/** Web exports default to samples, which cannot play generated audio. */
export const PLAYBACK_TYPE_STREAM = 1;
const LONGEST_BURST_SECONDS = 0.25;

function ask(method: string): number {
  return singleton("AudioServer").call(method);
}

export function mixRate(): number {
  return ask("get_mix_rate");
}

export function wallSeconds(): number {
  return singleton("Time").call<number>("get_ticks_usec") / 1e6;
}

/** This is capped, since before the driver's first mix Godot counts from its own start. */
function secondsSinceMix(): number {
  return Math.min(ask("get_time_since_last_mix"), LONGEST_BURST_SECONDS);
}

/** Waits for a mix that is under way to end, by making a call that takes the mixer's lock. */
export function awaitMixEnd(): void {
  ask("get_time_since_last_mix");
}

/** Holds the mixer's lock, which on CoreAudio can cost every sound a buffer. It is for short and rare work. */
export function withoutMixing(work: () => void): void {
  singleton("AudioServer").call("lock");
  try {
    work();
  } finally {
    singleton("AudioServer").call("unlock");
  }
}

/** Returns how much sound the audio driver asked for in its latest burst. */
export function burstSeconds(): number {
  const seconds = ask("get_time_to_next_mix") + ask("get_time_since_last_mix");
  return Math.min(Math.max(seconds, MIX_BLOCK_FRAMES / mixRate()), LONGEST_BURST_SECONDS);
}

/** How long it will be until the next frame to be mixed reaches the listener. */
export function secondsUntilHeard(): number {
  return Math.max(burstSeconds() - secondsSinceMix(), 0) + ask("get_output_latency");
}

/**
 * Waits for one more mix. Godot only frees a stopped playback after mixing it again, and warns of
 * any that are left at exit.
 */
export function waitForMix(): void {
  const start = wallSeconds();
  for (let waited = 0; waited < LONGEST_BURST_SECONDS; waited = wallSeconds() - start) {
    if (ask("get_time_since_last_mix") < waited) return;
    singleton("OS").call("delay_msec", 1);
  }
}
