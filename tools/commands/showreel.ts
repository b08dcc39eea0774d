import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { buildAddon } from "../build/addon";
import { BUILD, ROOT } from "../paths";
import { findProgram } from "../setup/programs";
import { run } from "../shell";
import { CLIPS, renderShowreel } from "../showreel";

/** A fixed serial number gives the same file for the same sound. */
const OGG_OPTIONS = ["--quiet", "--quality=3", "--serial=1"];

/** Renders the README's clips into docs/sounds. */
export default async function showreel(): Promise<void> {
  const oggenc = await findProgram("oggenc", "vorbis-tools");
  const [wavs, oggs] = [join(BUILD, "showreel"), join(ROOT, "docs", "sounds")];
  await buildAddon();
  await renderShowreel(wavs);
  mkdirSync(oggs, { recursive: true });
  for (const clip of CLIPS) {
    const path = join(oggs, `${clip}.ogg`);
    await run([...oggenc, ...OGG_OPTIONS, `--output=${path}`, join(wavs, `${clip}.wav`)]);
    console.log(path);
  }
}
