import { InputError } from "../checks";
import { MAX_AUDIO_SECONDS, NOW, Report } from "../engine/protocol";
import { SongCommand } from "../engine/song/protocol";
import type { Composition } from "../sequence/composition";
import type { Controller } from "./controller";
import type { EnginePort, PortBuilder } from "./engine-port";
import { Arranger } from "./song/arranger";

const CHUNK_FRAMES = 16384;
const BAKE_COMMANDS = 4;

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
 * Plays one note on a fresh controller, and returns its length in frames. `render` keeps the
 * frames, which go a little past that.
 */
export function bakeNote(
  controller: Controller<EnginePort>,
  duration: number,
  render: (frames: number) => void,
): number {
  const channel = controller.open();
  controller.noteOn(null, 1, duration, NOW);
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

/** As `bakeNote`, for a sequence once through, with its tails. */
export function bakeSong<Port extends EnginePort>(
  composition: Composition,
  { sampleRate, longestSeconds }: { sampleRate: number; longestSeconds: number },
  build: PortBuilder<Port>,
  render: (port: Port, frames: number) => void,
): number {
  const seconds = composition.tempos.valueAt(composition.endBeat());
  if (seconds > longestSeconds)
    throw new InputError(
      `The sequence lasts ${Math.round(seconds)} s. The limit is ${longestSeconds} s.`,
    );
  const parts = new Arranger(build).arrange([{ composition, ticket: 0, playsOnce: true }], false);
  const port = build({ parts, sampleRate });
  port.deliver(BAKE_COMMANDS);
  port.send(SongCommand.Seek, NOW, 0, 0, 0);
  for (;;) {
    render(port, CHUNK_FRAMES);
    for (let report = port.takeReport(); report; report = port.takeReport()) {
      if (report.kind === Report.Fault) throw new Error("The sound engine failed.");
      if (report.kind === Report.Finished)
        return Math.max(Math.round(report.seconds * sampleRate), 1);
    }
  }
}
