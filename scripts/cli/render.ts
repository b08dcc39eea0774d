import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { InputError } from "../checks";
import { renderPatch } from "../control/offline";
import { readPatch } from "../formats/patch-file";
import { encodeWav, WAV_SIGNATURE } from "../formats/wav";
import { checkSampleRate, DEFAULT_SAMPLE_RATE } from "../parameters/limits";
import { expectCount, type Subcommand } from "./subcommand";

const HELP = `Usage: timbrel render PATCH.tres OUT.wav [--sample-rate HZ] [--force]

Renders a SynthPatch's note to a 16-bit stereo WAV. PATCH may also be a preset's name, such as coin.

  --sample-rate HZ  8000 to 192000; ${DEFAULT_SAMPLE_RATE} unless given
  --force           overwrite OUT.wav even if this command did not write it`;

function findPatch(given: string, addon: string): string {
  if (existsSync(given)) return given;
  const presets = readdirSync(join(addon, "presets")).map((file) => basename(file, ".tres"));
  if (presets.includes(given)) return join(addon, "presets", `${given}.tres`);
  throw new InputError(`There is no file ${given}. The presets are ${presets.join(", ")}.`);
}

function isOwnWav(path: string): boolean {
  return readFileSync(path).subarray(0, 128).includes(Buffer.from(WAV_SIGNATURE));
}

function renderFile(path: string, sampleRate: number): Float32Array {
  try {
    return renderPatch(readPatch(path), sampleRate);
  } catch (error) {
    throw new InputError(`${path}: ${(error as Error).message}`);
  }
}

function run(args: string[], addon: string): string {
  const options = {
    force: { type: "boolean" },
    "sample-rate": { type: "string", default: String(DEFAULT_SAMPLE_RATE) },
  } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  expectCount(positionals, 2, HELP);
  const [patch, out] = positionals;
  const rate = values["sample-rate"];
  const sampleRate = checkSampleRate(/^\d+$/.test(rate) ? Number(rate) : rate, "--sample-rate");
  if (existsSync(out) && !values.force && !isOwnWav(out)) {
    throw new InputError(
      `${out} exists, and this command did not write it. Choose another name, or use --force.`,
    );
  }
  const pairs = renderFile(findPatch(patch, addon), sampleRate);
  writeFileSync(out, encodeWav(pairs, sampleRate));
  return `Wrote ${out}: ${(pairs.length / 2 / sampleRate).toFixed(2)} s at ${sampleRate} Hz.`;
}

export const render: Subcommand = { help: HELP, run };
