import { InputError } from "../checks";
import { MAX_AUDIO_SECONDS, NOW, Report } from "../engine/protocol";
import type { Controller } from "./controller";
import type { EnginePort } from "./engine-port";

export const CHUNK_FRAMES = 16384;

export function joined(chunks: readonly Float32Array[]): Float32Array {
  const pairs = new Float32Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    pairs.set(chunk, offset);
    offset += chunk.length;
  }
  return pairs;
}

/**
 * Plays one note on a fresh controller, and returns its length in frames. `render` is called until
 * a little past that length, and keeps the frames.
 */
export function bakeNote(
  controller: Controller<EnginePort>,
  duration: number,
  render: (frames: number) => void,
  delaySeconds = 0,
): number {
  const channel = controller.open();
  controller.noteOn(null, 1, duration, delaySeconds || NOW);
  while (duration <= MAX_AUDIO_SECONDS && controller.seconds() <= MAX_AUDIO_SECONDS) {
    render(CHUNK_FRAMES);
    channel.collect();
    if (controller.hasFault()) throw new Error("The sound engine failed.");
    const end = channel.reports.find(({ kind }) => kind === Report.Finished);
    if (end && end.seconds <= MAX_AUDIO_SECONDS)
      return Math.round(end.seconds * controller.sampleRate);
  }
  throw new InputError(
    `A note held for ${duration} s does not end in time. The limit is ${MAX_AUDIO_SECONDS} s.`,
  );
}
