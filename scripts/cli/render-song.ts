import { closeSync, ftruncateSync, openSync, renameSync, rmSync, writeSync } from "node:fs";
import { LocalEngine } from "../control/local-engine";
import { checked, type Sequence } from "../control/offline-sequence";
import { bakeSong } from "../control/song/bake";
import { MAX_STAGE_SECONDS } from "../engine/protocol";
import { toSixteenBits, wavHeader } from "../formats/wav";

const FRAME_BYTES = 4;
const LARGEST_WAV_BYTES = 2 ** 31;
/** Progress is only printed for songs longer than this. */
const LONG_SECONDS = 30;

/** A terminal gets one line that changes, and a log a line for each tenth. */
function progressPrinter(seconds: number): (doneSeconds: number) => void {
  const { stderr } = process;
  const step = stderr.isTTY ? 1 : 10;
  let shown = 0;
  return (doneSeconds) => {
    const percent = step * Math.floor(Math.min(doneSeconds / seconds, 1) * (100 / step));
    if (seconds < LONG_SECONDS || percent === shown) return;
    shown = percent;
    stderr.write(`Rendering: ${percent}%${stderr.isTTY && percent < 100 ? "\r" : "\n"}`);
  };
}

/**
 * Renders a song to a WAV file, and returns its length in frames. It writes as it renders, so a
 * long song takes little memory.
 */
export function renderSongTo(out: string, song: Sequence, sampleRate: number): number {
  const composition = checked(song);
  const longestSeconds =
    Math.floor(LARGEST_WAV_BYTES / FRAME_BYTES / sampleRate) - 2 * MAX_STAGE_SECONDS;
  const showProgress = progressPrinter(composition.tempos.valueAt(composition.endBeat()));
  const draft = `${out}.${process.pid}.part`;
  const file = openSync(draft, "wx");
  try {
    let frames = 0;
    try {
      const headerBytes = writeSync(file, wavHeader(0, sampleRate));
      frames = bakeSong(
        composition,
        { sampleRate, longestSeconds },
        LocalEngine.build,
        (port, count) => {
          writeSync(file, toSixteenBits(port.render(count)));
          frames += count;
          showProgress(frames / sampleRate);
        },
      );
      writeSync(file, wavHeader(frames, sampleRate), 0, headerBytes, 0);
      ftruncateSync(file, headerBytes + frames * FRAME_BYTES);
    } finally {
      closeSync(file);
    }
    renameSync(draft, out);
    return frames;
  } finally {
    rmSync(draft, { force: true });
  }
}
