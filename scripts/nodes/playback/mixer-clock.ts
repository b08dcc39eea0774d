// The one clock of the process: the sound that Godot has mixed. Godot does not tell how much that
// is, so a silent player counts it for as long as there are synths.

import { host, instantiate, isAlive, type Source, singleton, type Variant } from "../../binding";
import { GENERATOR_DELAY_FRAMES, mixRate, PLAYBACK_TYPE_STREAM, wallSeconds } from "./mixer";
import { newSynthStream } from "./synth-stream";

export const INTERNAL_MODE_FRONT = 1;
/** A moment is kept for one frame, but no longer than this. */
const LONGEST_MOMENT_SECONDS = 0.25;
/** After this long, a synth that asks again is taken to be waiting for time to pass. */
const PATIENCE_SECONDS = 0.05;

let counter: { player: Variant; source: Source } | undefined;
let synthCount = 0;
let renderedSeconds = 0;
let kept: (Moment & { readonly frame: number; readonly wallSeconds: number }) | undefined;

/** `node` is in the tree, where alone a player can start. It goes on outside, safe from sweeps. */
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
export interface Moment {
  readonly mixedSeconds: number;
  /** The first time that no synth has rendered yet, and so that all can still play. */
  readonly horizonSeconds: number;
}

/** A generator has queued sound up to this time. */
export function noteRendered(mixerSeconds: number): void {
  if (mixerSeconds > renderedSeconds) renderedSeconds = mixerSeconds;
}

function frameNumber(): number {
  return singleton("Engine").call("get_process_frames");
}

function freshMoment(): Moment {
  const delaySeconds = GENERATOR_DELAY_FRAMES / mixRate();
  const mixedSeconds = host.mixerSeconds();
  return { mixedSeconds, horizonSeconds: Math.max(mixedSeconds + delaySeconds, renderedSeconds) };
}

function keptMoment(lastSeen?: Moment): Moment | undefined {
  const moment = kept;
  if (moment?.frame !== frameNumber()) return undefined;
  if (moment.mixedSeconds === host.mixerSeconds()) return moment;
  const limit = moment === lastSeen ? PATIENCE_SECONDS : LONGEST_MOMENT_SECONDS;
  return wallSeconds() - moment.wallSeconds < limit ? moment : undefined;
}

/** The same for all who ask in one frame, even if the mixer runs in between. */
export function frameMoment(lastSeen?: Moment): Moment {
  const moment = keptMoment(lastSeen);
  if (moment) return moment;
  kept = { frame: frameNumber(), wallSeconds: wallSeconds(), ...freshMoment() };
  return kept;
}

/** The frame's moment if it has one, but without giving it one. */
export function peekMoment(): Moment {
  return keptMoment() ?? freshMoment();
}
