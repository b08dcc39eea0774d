// FluidSynth, as the peer for MIDI files.

import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findOnPath, run } from "../tools/shell";
import type { Row } from "./table";
import { RATE } from "./voices";

const SOUNDFONT = "/usr/share/sounds/sf2/TimGM6mb.sf2";
export const SONGS = "/usr/share/games/openttd/baseset/openmsx";

export function missingFluidSynth(work: string, ...more: string[]): Row[] | undefined {
  const isThere =
    findOnPath("fluidsynth") && [SOUNDFONT, ...more].every((path) => existsSync(path));
  return isThere ? undefined : [[work, "needs the packages that docs/contributing.md names", ""]];
}

/** With reverb and chorus off. With `keepsSamples` off it writes to no file, for its time alone. */
export async function playInFluidSynth(
  midi: Uint8Array,
  { keepsSamples = true, soundFont = SOUNDFONT } = {},
): Promise<{ pairs: Float32Array; seconds: number }> {
  const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
  try {
    writeFileSync(join(folder, "song.mid"), midi);
    const options = `-ni -q -R 0 -C 0 -r ${RATE} -T raw -O float -F ${keepsSamples ? "song.raw" : "/dev/null"}`;
    const start = performance.now();
    await run(["fluidsynth", ...options.split(" "), soundFont, "song.mid"], { cwd: folder });
    const seconds = (performance.now() - start) / 1000;
    const bytes = new Uint8Array(keepsSamples ? readFileSync(join(folder, "song.raw")) : []);
    return { pairs: new Float32Array(bytes.buffer), seconds };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
