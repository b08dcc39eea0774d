// Makes MIDI files load as sequences.

import {
  callStatic,
  fromArray,
  godotClass,
  Hint,
  host,
  isInstanceOf,
  loadResource,
  toBuffer,
  type Value,
  type Variant,
} from "../../binding";
import { InputError, type Range } from "../../checks";
import { MAX_MIDI_BYTES } from "../../formats/midi/messages";
import { readMidiInto } from "../../formats/midi/read";
import { PROGRAM_NAMES, programName } from "../../sequence/bank";
import { Composition } from "../../sequence/composition";
import { EFFECT_LEVELS, PANS, SENDS, TRACK_LEVELS } from "../../sequence/limits";
import { SEQUENCE_FORMAT_VERSION } from "../../sequence/stored";
import type { Track } from "../../sequence/track";
import { HIDDEN } from "../declarations";
import { IMPORTER_BASE, Importer } from "./importer";
import { TRACK_OPTION, trackPropertyOf } from "./midi-options";

/** ReplayGain 2's reference, which leaves a game room for its effects. */
const NORMAL_LUFS = -18;

/** Reads a file. If it is too large, only enough is read for it to be refused. */
function bytesOf(path: string): Variant {
  const file = callStatic<Variant | null>("FileAccess", "open", path, 1);
  if (!file) return host.packBytes(new ArrayBuffer(0));
  return file.call("get_buffer", Math.min(file.call("get_length"), MAX_MIDI_BYTES + 1));
}

interface Outline {
  readonly loop: boolean;
  readonly tracks: readonly Pick<Track, "name" | "program" | "pan" | "reverb">[];
}

/** Godot asks for a file's options several times in one import. */
let latest: { checksum: string; outline: Outline } | undefined;

/**
 * Reads a file to learn its tracks and its loop. One that cannot be read has none, and importing it
 * says why.
 */
function outlineOf(path: string): Outline {
  const checksum = path && callStatic<string>("FileAccess", "get_md5", path);
  if (latest?.checksum === checksum) return latest.outline;
  const song = new Composition(() => {
    throw new Error("A MIDI file has no patches.");
  });
  try {
    if (path !== "") readMidiInto(song, new Uint8Array(toBuffer(bytesOf(path))));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const tracks = song.tracks.map(({ name, program, pan, reverb }) => ({
    name,
    program,
    pan,
    reverb,
  }));
  latest = { checksum, outline: { loop: song.loop, tracks } };
  return latest.outline;
}

/** Godot writes an option's name unquoted, and reads it back wrongly unless it is ASCII. */
function wordsOf(name: string): string {
  const unaccented = name.normalize("NFD").replace(/\p{M}/gu, "");
  return (unaccented.toLowerCase().match(/[a-z0-9]+/g) ?? []).join("_");
}

function slider(name: string, initial: number, { min, max }: Range): Record<string, Value> {
  return {
    name,
    default_value: initial,
    property_hint: BigInt(Hint.Range),
    hint_string: `${min},${max},0.01`,
  };
}

function fileOption(name: string, filter: string): Record<string, Value> {
  return { name, default_value: "", property_hint: BigInt(Hint.File), hint_string: filter };
}

function givePatch(sequence: Variant, track: number, path: string, source: string): void {
  const patch = loadResource(path);
  if (isInstanceOf(patch, "SynthPatch")) sequence.call("set_track_patch", track, patch);
  else
    host.warning(
      `${source}: ${path} is no SynthPatch, so track ${track} plays the General MIDI bank.`,
    );
}

function giveBank(sequence: Variant, path: string | undefined, source: string): void {
  const bank = path ? loadResource(path) : null;
  if (isInstanceOf(bank, "SynthBank")) sequence.call("set_bank", bank);
  else if (path)
    host.warning(`${source}: ${path} is no SynthBank, so the song plays the default bank.`);
}

function applyOptions(sequence: Variant, options: Variant, source: string): void {
  sequence.call("set_loop", options.get("loop") === true);
  giveBank(sequence, options.get<string | undefined>("bank"), source);
  sequence.call("set_reverb", options.get("reverb") ?? 1);
  for (const name of fromArray(options.call("keys")) as string[]) {
    const [, group, track] = TRACK_OPTION.exec(name) ?? [];
    const value = options.get(name);
    if (!(Number(track) < sequence.call<number>("get_track_count"))) continue;
    if (group !== "patches")
      sequence.call("set", `tracks/${track}/${trackPropertyOf(group)}`, value);
    else if (value) givePatch(sequence, Number(track), value as string, source);
  }
  const loudness = options.get("normalize") ? sequence.call<number>("measure_loudness") : -Infinity;
  if (loudness > -Infinity) sequence.call("set_volume_db", NORMAL_LUFS - loudness);
}

export const MIDI_IMPORTER = "TimbrelMidiImporter";

@godotClass({ name: MIDI_IMPORTER, base: IMPORTER_BASE, ...HIDDEN })
export class MidiImporter extends Importer {
  /** MIDI files are imported after the banks and patches that their options may name. */
  protected readonly format = {
    name: "timbrel.midi",
    resourceType: "SynthSequence",
    extensions: ["mid", "midi", "kar", "rmi"],
    version: SEQUENCE_FORMAT_VERSION,
    order: 1,
  };

  protected override optionsOf(path: string): Record<string, Value>[] {
    const { loop, tracks } = outlineOf(path);
    const names = tracks.map(
      ({ name, program }, index) => `${index}_${wordsOf(name) || wordsOf(programName(program))}`,
    );
    return [
      { name: "loop", default_value: loop },
      fileOption("bank", "*.sf2,*.sf3,*.tres,*.res"),
      { name: "normalize", default_value: false },
      slider("reverb", 1, EFFECT_LEVELS),
      ...names.map((name) => ({ name: `mute/${name}`, default_value: false })),
      ...names.map((name) => slider(`volume/${name}`, 1, TRACK_LEVELS)),
      ...names.map((name, i) => slider(`pan/${name}`, tracks[i].pan, PANS)),
      ...names.map((name, i) => slider(`reverb_send/${name}`, tracks[i].reverb, SENDS)),
      ...names.map((name, i) => ({
        name: `program/${name}`,
        default_value: BigInt(tracks[i].program),
        property_hint: BigInt(Hint.Enum),
        hint_string: PROGRAM_NAMES,
      })),
      ...names.map((name) => fileOption(`patches/${name}`, "*.tres,*.res,*.sfs,*.sfxr")),
    ];
  }

  protected load(path: string, options: Variant): Variant | null {
    const sequence = callStatic<Variant | null>("SynthSequence", "load_midi_buffer", bytesOf(path));
    if (sequence) applyOptions(sequence, options, path);
    return sequence;
  }
}
