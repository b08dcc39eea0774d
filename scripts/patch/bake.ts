import { InputError } from "../checks";
import { NOW, Report } from "../engine/protocol";
import type { Controller } from "./controller";
import type { EnginePort } from "./engine-port";
import { MAX_AUDIO_SECONDS } from "./limits";

const CHUNK_FRAMES = 16384;

export function joined(chunks: readonly Float32Array[]): Float32Array {
  const pairs = new Float32Array(chunks.reduce((sum, chunk) => sum + chunk.length, 0));
  let offset = 0;
  for (const chunk of chunks) {
    pairs.set(chunk, offset);
    offset += chunk.length;
  }
  return pairs;
}

/** Plays one note on a fresh controller, and returns its stereo pairs up to where it ends. */
export function bakeNote(
  controller: Controller<EnginePort>,
  duration: number,
  render: (frames: number) => Float32Array,
): Float32Array {
  const channel = controller.open();
  const chunks: Float32Array[] = [];
  controller.noteOn(null, 1, duration, NOW);
  while (duration <= MAX_AUDIO_SECONDS && controller.seconds() <= MAX_AUDIO_SECONDS) {
    const chunk = render(CHUNK_FRAMES);
    channel.collect();
    if (controller.hasFault()) throw new Error("The sound engine failed.");
    const end = channel.reports.find(({ kind }) => kind === Report.Finished);
    if (end && end.seconds <= MAX_AUDIO_SECONDS) {
      const frames = Math.round(end.seconds * controller.sampleRate) - chunks.length * CHUNK_FRAMES;
      return joined([...chunks, chunk.subarray(0, 2 * frames)]);
    }
    chunks.push(chunk);
  }
  throw new InputError(
    `A note held for ${duration} s does not end in time. The limit is ${MAX_AUDIO_SECONDS} s.`,
  );
}
