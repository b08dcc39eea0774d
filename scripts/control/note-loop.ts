// Renders a looping patch as a recording that loops without a seam.

import { NOW, Report } from "../engine/protocol";
import { CHUNK_FRAMES, joined } from "./bake";
import type { Controller } from "./controller";
import type { EnginePort } from "./engine-port";

/** A held note that has not died away after this long counts as one that sustains. */
const LONGEST_SECONDS = 40;
/** A sustained loop starts after the attack and the decay, and lasts from one to two `duration`s, within these bounds. */
const BEGIN_SECONDS = { min: 1, max: 15 };
const LOOP_SECONDS = { min: 2, max: 10 };
const CROSSFADE_SECONDS = 0.25;
/** Each possible end is compared with the start at this many points, and at most so many ends are tried. */
const [COMPARED_POINTS, MOST_ENDS] = [48, 6000];

export interface LoopRender {
  /** Interleaved stereo frames. After the last one, playing goes on from the frame `loopBegin`. */
  readonly samples: Float32Array;
  readonly loopBegin: number;
}

/** Returns the normalized correlation of two stretches of the left side, at these offsets. */
function correlation(
  pairs: Float32Array,
  a: number,
  b: number,
  offsets: readonly number[],
): number {
  let [product, powerA, powerB] = [0, 0, 0];
  for (const offset of offsets) {
    const x = pairs[2 * (a + offset)];
    const y = pairs[2 * (b + offset)];
    product += x * y;
    powerA += x * x;
    powerB += y * y;
  }
  // Dividing by the mean power, and not the geometric one, also asks for equal levels.
  return (2 * product) / (powerA + powerB || 1);
}

/** Returns the frames from `first` to `last` at which the left side rises through zero. */
function risingFrames(pairs: Float32Array, first: number, last: number): number[] {
  const frames: number[] = [];
  for (let frame = first; frame < last; frame++)
    if (pairs[2 * frame - 2] < 0 && pairs[2 * frame] >= 0) frames.push(frame);
  return frames.length > 0 ? frames : [first];
}

/** Finds the end whose sound is most like that before the loop's start, and fades from one into the other. */
function closeLoop(
  pairs: Float32Array,
  earliest: number,
  shortest: number,
  fadeFrames: number,
): LoopRender {
  const [begin] = risingFrames(pairs, earliest, earliest + fadeFrames);
  const ends = risingFrames(pairs, begin + shortest, begin + 2 * shortest);
  // The points are unevenly spaced, so that no period can fall between them.
  const offsets = Array.from(
    { length: COMPARED_POINTS },
    (_, i) => -Math.round(fadeFrames * (i / COMPARED_POINTS) ** 2),
  );
  let [end, best] = [ends[0], -Infinity];
  for (let i = 0; i < ends.length; i += Math.ceil(ends.length / MOST_ENDS)) {
    const likeness = correlation(pairs, begin, ends[i], offsets);
    if (likeness > best) [end, best] = [ends[i], likeness];
  }
  const everyFrame = Array.from({ length: fadeFrames }, (_, i) => -i);
  const likeness = Math.max(correlation(pairs, begin, end, everyFrame), 0);
  const samples = pairs.slice(0, 2 * end);
  for (let i = 0; i < fadeFrames; i++) {
    const share = Math.sin((0.5 * Math.PI * (i + 1)) / fadeFrames) ** 2;
    // This keeps the power constant, for a tone that is in phase as for a noise.
    const gain = ((1 - share) ** 2 + share ** 2 + 2 * likeness * share * (1 - share)) ** -0.5;
    for (const at of [2 * (i - fadeFrames), 2 * (i - fadeFrames) + 1])
      samples[2 * end + at] =
        gain * ((1 - share) * pairs[2 * end + at] + share * pairs[2 * begin + at]);
  }
  return { samples, loopBegin: begin };
}

/**
 * Holds a note on a fresh controller. One that dies away is its own loop. One that sustains keeps
 * its attack, and then loops a stretch of what follows.
 */
export function bakeNoteLoop(
  controller: Controller<EnginePort>,
  duration: number,
  render: (frames: number) => Float32Array,
  delaySeconds: number,
): LoopRender {
  const channel = controller.open();
  const framesIn = (seconds: number): number => Math.round(seconds * controller.sampleRate);
  const within = (seconds: number, { min, max }: typeof LOOP_SECONDS): number =>
    Math.min(Math.max(seconds, min), max);
  const delay = Math.min(delaySeconds, LONGEST_SECONDS);
  controller.holdUntilSilent(delay || NOW);
  const chunks: Float32Array[] = [];
  while (controller.seconds() < delay + LONGEST_SECONDS) {
    chunks.push(render(CHUNK_FRAMES));
    channel.collect();
    if (controller.hasFault()) throw new Error("The sound engine failed.");
    const end = channel.reports.find(({ kind }) => kind === Report.Finished);
    if (end) return { samples: joined(chunks).slice(0, 2 * framesIn(end.seconds)), loopBegin: 0 };
  }
  const { attack, decay } = controller.getSound();
  const begin = framesIn(delay + within(attack + decay + CROSSFADE_SECONDS, BEGIN_SECONDS));
  return closeLoop(
    joined(chunks),
    begin,
    framesIn(within(duration, LOOP_SECONDS)),
    framesIn(CROSSFADE_SECONDS),
  );
}
