// The one clock of the process: the sound that Godot has mixed. Godot does not tell how much that
// is, so a silent player counts it for as long as there are synths.

import { host, instantiate, isAlive, type Source, singleton, type Variant } from "../../binding";
import { GENERATOR_DELAY_FRAMES, mixRate, PLAYBACK_TYPE_STREAM, wallSeconds } from "./mixer";
import { newSynthStream } from "./synth-stream";

export const INTERNAL_MODE_FRONT = 1;
/** A reading is shared for one game frame, but for no longer than this. */
const LONGEST_READING_SECONDS = 0.25;
/**
 * A synth that asks for the same reading again after this long is taken to be polling in a loop,
 * and gets a new one.
 */
const POLLING_SECONDS = 0.05;

let counter: { player: Variant; source: Source } | undefined;
let synthCount = 0;
let renderedSeconds = 0;
let kept: (ClockReading & { readonly frame: number; readonly wallSeconds: number }) | undefined;

/**
 * Starts the counting player for the first synth. A player can only start in the tree, so it starts
 * under `node`, and is then taken out, where no pause or `stop()` of all players reaches it.
 */
export function joinMixerClock(node: Variant): void {
  if (synthCount++ > 0) return;
  const { stream, source } = newSynthStream();
  const player = instantiate("AudioStreamPlayer");
  counter = { player, source };
  source.keepTime(true);
  player.call("set_name", "TimbrelClock");
  player.call("set_playback_type", PLAYBACK_TYPE_STREAM);
  node.call("add_child", player, false, INTERNAL_MODE_FRONT);
  player.call("set_stream", stream);
  player.call("play");
  node.call("remove_child", player);
  player.call("set_stream_paused", false);
}

export function leaveMixerClock(): void {
  if (--synthCount === 0) stopCounting();
}

export function stopCounting(): void {
  counter?.source.keepTime(false);
  if (isAlive(counter?.player)) counter.player.callOnLeaving("free");
  counter = undefined;
  renderedSeconds = 0;
  kept = undefined;
}

/** A reading of the mixer's clock. */
export interface ClockReading {
  readonly mixedSeconds: number;
  /**
   * The earliest time that no synth has rendered yet, and so the earliest at which all of them can
   * still start a note.
   */
  readonly horizonSeconds: number;
}

/** Records that a generator has queued sound up to this time. */
export function noteRendered(mixerSeconds: number): void {
  if (mixerSeconds > renderedSeconds) renderedSeconds = mixerSeconds;
}

function frameNumber(): number {
  return singleton("Engine").call("get_process_frames");
}

function freshReading(): ClockReading {
  const delaySeconds = GENERATOR_DELAY_FRAMES / mixRate();
  const mixedSeconds = host.mixerSeconds();
  return { mixedSeconds, horizonSeconds: Math.max(mixedSeconds + delaySeconds, renderedSeconds) };
}

function keptReading(lastSeen?: ClockReading): ClockReading | undefined {
  const reading = kept;
  if (reading?.frame !== frameNumber()) return undefined;
  if (reading.mixedSeconds === host.mixerSeconds()) return reading;
  const limit = reading === lastSeen ? POLLING_SECONDS : LONGEST_READING_SECONDS;
  return wallSeconds() - reading.wallSeconds < limit ? reading : undefined;
}

/** Returns the same reading to all who ask in one game frame, even if the mixer runs in between. */
export function frameReading(lastSeen?: ClockReading): ClockReading {
  const reading = keptReading(lastSeen);
  if (reading) return reading;
  kept = { frame: frameNumber(), wallSeconds: wallSeconds(), ...freshReading() };
  return kept;
}

/**
 * Returns this frame's shared reading if there is one, and otherwise a fresh one that is not kept.
 */
export function peekReading(): ClockReading {
  return keptReading() ?? freshReading();
}
