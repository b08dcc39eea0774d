import { closeSync, existsSync, openSync, readdirSync, readSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";
import { InputError, nearestName } from "../checks";
import { renderPatch } from "../control/offline";
import type { Sequence } from "../control/offline-sequence";
import { type Bank, prepareVorbis } from "../formats/offline-bank";
import { readBank, readPatch } from "../formats/patch-file";
import { readMidi, readSequence } from "../formats/sequence-file";
import { encodeWav, WAV_SIGNATURE } from "../formats/wav";
import { checkSampleRate, DEFAULT_SAMPLE_RATE } from "../parameters/limits";
import { renderSongTo } from "./render-song";
import { expectCount, type Subcommand } from "./subcommand";

const MIDI_NAME = /\.(midi?|kar|rmi)$/i;

const HELP = `Usage: timbrel render FILE OUT.wav [--bank FILE] [--sample-rate HZ] [--force]

Renders to a 16-bit stereo WAV. FILE is a MIDI file, a SynthPatch or SynthSequence saved as .tres, a
file of sfxr, or a preset's name, such as coin or natural/violin.

  --bank FILE       what a song plays on: a SoundFont, or a SynthBank saved as .tres
  --sample-rate HZ  8000 to 192000; ${DEFAULT_SAMPLE_RATE} unless given
  --force           overwrite OUT.wav even if this command did not write it`;

function findPatch(given: string, addon: string): string {
  if (existsSync(given)) return given;
  if (MIDI_NAME.test(given)) throw new InputError(`There is no file ${given}.`);
  const presets = ["", "natural/"].flatMap((folder) =>
    readdirSync(join(addon, "presets", folder))
      .filter((file) => file.endsWith(".tres"))
      .map((file) => folder + basename(file, ".tres")),
  );
  if (presets.includes(given)) return join(addon, "presets", `${given}.tres`);
  throw new InputError(
    `There is no file ${given}. The nearest preset is ${nearestName(given, presets)}.`,
  );
}

function startOf(path: string): Buffer {
  const file = openSync(path, "r");
  try {
    const start = Buffer.alloc(128);
    return start.subarray(0, readSync(file, start));
  } finally {
    closeSync(file);
  }
}

function isOwnWav(path: string): boolean {
  return startOf(path).includes(Buffer.from(WAV_SIGNATURE));
}

/** Renders a patch or a song to a WAV file, and returns its length in frames. */
function renderFile(path: string, out: string, sampleRate: number, bank: Bank | undefined): number {
  const renderSong = (song: Sequence): number =>
    renderSongTo(out, Object.assign(song, bank && { bank }), sampleRate);
  try {
    const start = startOf(path).toString("latin1");
    if (/^(MThd|RIFF....RMID)/s.test(start) || MIDI_NAME.test(path))
      return renderSong(readMidi(path));
    if (start.includes('type="SynthSequence"')) return renderSong(readSequence(path));
    if (bank) throw new InputError("--bank is for songs, and this is a patch.");
    const pairs = renderPatch(readPatch(path), sampleRate);
    writeFileSync(out, encodeWav(pairs, sampleRate));
    return pairs.length / 2;
  } catch (error) {
    throw new InputError(`${path}: ${(error as Error).message}`);
  }
}

function bankOf(path: string): Bank {
  try {
    return readBank(path);
  } catch (error) {
    throw new InputError(`${path}: ${(error as Error).message}`);
  }
}

async function run(args: string[], addon: string): Promise<string> {
  const options = {
    bank: { type: "string" },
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
  await prepareVorbis();
  const frames = renderFile(
    findPatch(patch, addon),
    out,
    sampleRate,
    values.bank === undefined ? undefined : bankOf(values.bank),
  );
  return `Wrote ${out}: ${(frames / sampleRate).toFixed(2)} s at ${sampleRate} Hz.`;
}

export const render: Subcommand = { help: HELP, run };
