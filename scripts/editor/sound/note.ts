// Notes rendered for the pictures.

import { instantiate, toFloats, type Variant } from "../../binding";
import type { EditedSound } from "./edited-sound";

export const PICTURE_RATE = 32000;
export const LONGEST_PICTURE_SECONDS = 8;
/** A sound that never ends is shown for this long after its release. */
const ENDLESS_SECONDS = 2;
/** Some 54 dB below a note's peak, a picture shows nothing more. */
const UNSEEN = 0.002;
const LOOKS_PER_COLUMN = 48;

export interface Note {
  /** The note's interleaved stereo frames. */
  readonly pairs: Float32Array;
  readonly seconds: number;
}

export function renderPairs(
  patch: Variant,
  rate: number,
  heldSeconds: number,
  frames: number,
): Float32Array {
  const synth = instantiate("MonoSynth");
  synth.call("set_sample_rate", rate);
  synth.call("apply_patch", patch);
  synth.call("trigger", heldSeconds);
  const pairs = toFloats(synth.call("render", frames));
  synth.call("free");
  return pairs;
}

/**
 * Returns the lowest and the highest value of the left channel in each column. A column of many
 * frames is only sampled.
 */
export function extremes(pairs: Float32Array, columns: number): [low: number, high: number][] {
  const span = pairs.length / 2 / columns;
  const stride = 2 * Math.ceil(span / LOOKS_PER_COLUMN);
  return Array.from({ length: columns }, (_, column) => {
    const first = 2 * Math.floor(column * span);
    const last = Math.min(2 * Math.ceil((column + 1) * span), pairs.length - 2);
    let low = pairs[first];
    let high = low;
    for (let at = first; at <= last; at += stride) {
      const value = pairs[at];
      if (value < low) low = value;
      else if (value > high) high = value;
    }
    return [low, high];
  });
}

export function peaksOf(pairs: Float32Array, columns: number): number[] {
  return extremes(pairs, columns).map(([low, high]) => Math.max(-low, high));
}

/** Renders a note for as long as it is loud enough to see. */
function renderWhole(patch: Variant): Note {
  const held = patch.get<number>("duration");
  const seconds = Math.min(
    patch.call<number>("get_length") || held + ENDLESS_SECONDS,
    LONGEST_PICTURE_SECONDS,
  );
  const all = renderPairs(
    patch,
    PICTURE_RATE,
    held,
    Math.ceil(Math.max(seconds, 0.01) * PICTURE_RATE),
  );
  const peaks = peaksOf(all, 100);
  const floor = UNSEEN * Math.max(...peaks);
  const columns = peaks.findLastIndex((peak) => peak > floor) + 1 || peaks.length;
  const frames = Math.ceil((all.length / 2) * (columns / peaks.length));
  return { pairs: all.subarray(0, 2 * frames), seconds: frames / PICTURE_RATE };
}

let latest: { key: string; note: Note } | undefined;

export function wholeNote(edited: EditedSound): Note {
  const key = edited.soundKey();
  if (latest?.key !== key) latest = { key, note: renderWhole(edited.toHeardPatch({ pan: 0 })) };
  return latest.note;
}
