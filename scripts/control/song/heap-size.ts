// Upper bounds for the heap of a song's engine. An engine that is short of memory steals voices.

import { CHORUS_SECONDS, REVERB_SECONDS, SPARE_VOICES } from "../../engine/protocol";
import {
  CHANNEL_BYTES,
  LANE_BYTES,
  MIXER_BYTES,
  TAKE_BYTES,
  TAKE_MARGIN_SECONDS,
} from "../../engine/song/protocol";
import { delayBytes, instrumentBytes, voiceBytes } from "../../graph/size";
import type { Composition } from "../../sequence/composition";
import type { TrackParts } from "./track-parts";

/** The pool steals voices rather than use more memory than this for them, unless a single voice needs more. */
const MOST_VOICE_BYTES = 128 * 2 ** 20;
/** A song's takes may use this much memory. Further hits are rendered each time that they are played. */
const MOST_TAKE_BYTES = 24 * 2 ** 20;
/** The heap has room for this many more instruments than can sound at once. Idle ones beyond that are made again when needed. */
const SPARE_INSTRUMENTS = 8;
/** There is room for all the tails of a short loop while it is played up to this much faster. */
const HIGHEST_USUAL_SPEED = 4;

/** Returns the sum of the `count` largest sizes, of which each item has `most`. */
function largest(items: { bytes: number; most: number }[], count: number): number {
  let [sum, left] = [0, count];
  for (const { bytes, most } of items.sort((a, b) => b.bytes - a.bytes)) {
    sum += bytes * Math.min(most, left);
    left -= Math.min(most, left);
  }
  return sum;
}

/** Returns the memory of a score, its channels and faders, and its mixer with both effects. */
export function scoreBytes({ tracks, tempos, bars }: Composition, sampleRate: number): number {
  const lanes = tracks.reduce((sum, track) => sum + track.lanes.length + 2, 0);
  const mapBytes = Float64Array.BYTES_PER_ELEMENT * (tempos.pieces.length + bars.pieces.length);
  const mixerBytes = 3 * MIXER_BYTES + delayBytes(REVERB_SECONDS + 2 * CHORUS_SECONDS, sampleRate);
  // The maps count twice, since an edited score is made before the old one is freed.
  return tracks.length * CHANNEL_BYTES + lanes * LANE_BYTES + 2 * mapBytes + mixerBytes;
}

/** Returns the memory of a song's instruments and voices. A player can make any song loop. */
export function poolBytes(
  song: Composition,
  tracks: readonly TrackParts[],
  sampleRate: number,
): number {
  const loopSeconds =
    song.tempos.valueAt(song.endBeat(true)) - song.tempos.valueAt(song.usableLoopStart());
  const instruments = [];
  const voices = [];
  for (const { needs, noteCount, tailSeconds } of tracks) {
    const passes = 1 + Math.ceil((HIGHEST_USUAL_SPEED * tailSeconds) / Math.max(loopSeconds, 1e-3));
    for (const { graph, mostVoices } of needs) {
      instruments.push({ bytes: instrumentBytes(graph, sampleRate), most: 1 });
      voices.push({
        bytes: voiceBytes(graph, sampleRate),
        most: Math.min(1 + noteCount * passes, mostVoices),
      });
    }
  }
  const allVoices = largest(voices, song.maxVoices + SPARE_VOICES);
  return (
    largest(instruments, song.maxVoices + SPARE_INSTRUMENTS) +
    Math.max(Math.min(allVoices, MOST_VOICE_BYTES), largest(voices, 2))
  );
}

export function takeBytes(tracks: readonly TrackParts[], sampleRate: number): number {
  let bytes = 0;
  for (const { graph, takes, takeSeconds } of tracks.flatMap(({ needs }) => needs))
    bytes +=
      takes *
      (TAKE_BYTES +
        voiceBytes(graph, sampleRate) +
        delayBytes(takeSeconds + TAKE_MARGIN_SECONDS, sampleRate));
  return Math.min(bytes, MOST_TAKE_BYTES);
}
