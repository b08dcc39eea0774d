// FluidSynth, as the peer for MIDI files.

import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findOnPath, run } from "../tools/shell";
import type { Row } from "./table";
import { RATE } from "./voices";

export const FLUID_R3 = "/usr/share/sounds/sf2/FluidR3_GM.sf2";
export const SOUNDFONT = "/usr/share/sounds/sf2/TimGM6mb.sf2";
export const SONGS = "/usr/share/games/openttd/baseset/openmsx";

export function missingFluidSynth(work: string, ...more: string[]): Row[] | undefined {
  const isThere =
    findOnPath("fluidsynth") && [SOUNDFONT, ...more].every((path) => existsSync(path));
  return isThere ? undefined : [[work, "needs the packages that docs/contributing.md names", ""]];
}

/** With `keepsSamples` off it writes to no file, for its time alone. `seconds` is its processor time, with its start. */
export async function playInFluidSynth(
  midi: Uint8Array,
  { keepsSamples = true, soundFont = SOUNDFONT, hasEffects = false } = {},
): Promise<{ pairs: Float32Array; seconds: number }> {
  const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
  try {
    writeFileSync(join(folder, "song.mid"), midi);
    const effects = `-R ${Number(hasEffects)} -C ${Number(hasEffects)}`;
    const options = `-ni -q ${effects} -r ${RATE} -T raw -O float -F ${keepsSamples ? "song.raw" : "/dev/null"}`;
    const timed = ["bash", "-c", 'TIMEFORMAT="TIME %3U %3S"; time "$@"', "bash"];
    const output = await run(
      [...timed, "fluidsynth", ...options.split(" "), soundFont, "song.mid"],
      { cwd: folder, env: { ...process.env, LC_ALL: "C" } },
    );
    const [, user, system] = /^TIME (\S+) (\S+)$/m.exec(output) ?? [];
    const bytes = new Uint8Array(keepsSamples ? readFileSync(join(folder, "song.raw")) : []);
    return { pairs: new Float32Array(bytes.buffer), seconds: Number(user) + Number(system) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
