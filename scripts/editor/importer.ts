// Makes MIDI files load as sequences.

import {
  argument,
  BOOL,
  builtIn,
  callStatic,
  DICTIONARIES,
  float,
  fromArray,
  GodotObject,
  godotClass,
  Hint,
  host,
  instantiate,
  int,
  isInstanceOf,
  loadResource,
  STRING,
  STRING_NAME,
  singleton,
  toArray,
  toBuffer,
  toDictionary,
  toStringArray,
  type Value,
  type Variant,
  virtual,
} from "../binding";
import { InputError, type Range } from "../checks";
import { MAX_MIDI_BYTES } from "../formats/midi/messages";
import { readMidiInto } from "../formats/midi/read";
import { programName } from "../sequence/bank";
import { Composition } from "../sequence/composition";
import { EFFECT_LEVELS, TRACK_LEVELS } from "../sequence/limits";
import { SEQUENCE_FORMAT_VERSION } from "../sequence/stored";
import { HIDDEN } from "./declarations";

const IMPORTER_CLASS = "TimbrelMidiImporter";
const PATH = argument("path", STRING);
const OPTIONS = argument("options", builtIn("Dictionary"));
const ERR_FILE_CORRUPT = 16;
const TRACK_OPTION = /^(patches|volume|mute)\/(\d+)_/;
/** ReplayGain 2's reference, which leaves a game room for its effects. */
const NORMAL_LUFS = -18;

/** Of a file that is too large, just enough is read for it to be refused. */
function bytesOf(path: string): Variant {
  const file = callStatic<Variant | null>("FileAccess", "open", path, 1);
  if (!file) return host.packBytes(new ArrayBuffer(0));
  return file.call("get_buffer", Math.min(file.call("get_length"), MAX_MIDI_BYTES + 1));
}

/** For its tracks and its loop. A file that cannot be read has none: importing it says why. */
function outlineOf(path: string): Composition {
  const song = new Composition(() => {
    throw new Error("A MIDI file has no patches.");
  });
  try {
    if (path !== "") readMidiInto(song, new Uint8Array(toBuffer(bytesOf(path))));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return song;
}

function wordsOf(name: string): string {
  return (name.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []).join("_");
}

function slider(name: string, initial: number, { min, max }: Range): Record<string, Value> {
  return {
    name,
    default_value: initial,
    property_hint: BigInt(Hint.Range),
    hint_string: `${min},${max},0.01`,
  };
}

function givePatch(sequence: Variant, track: number, path: string, source: string): void {
  const patch = loadResource(path);
  if (isInstanceOf(patch, "SynthPatch")) sequence.call("set_track_patch", track, patch);
  else
    host.warning(
      `${source}: ${path} is no SynthPatch, so track ${track} plays the General MIDI bank.`,
    );
}

function applyOptions(sequence: Variant, options: Variant, source: string): void {
  sequence.call("set_loop", options.get("loop") === true);
  sequence.call("set_reverb", options.get("reverb") ?? 1);
  for (const name of fromArray(options.call("keys")) as string[]) {
    const [, group, track] = TRACK_OPTION.exec(name) ?? [];
    const value = options.get(name);
    if (!(Number(track) < sequence.call<number>("get_track_count"))) continue;
    if (group !== "patches") sequence.call("set", `tracks/${track}/${group}`, value);
    else if (value) givePatch(sequence, Number(track), value as string, source);
  }
  const loudness = options.get("normalize") ? sequence.call<number>("measure_loudness") : -Infinity;
  if (loudness > -Infinity) sequence.call("set_volume_db", NORMAL_LUFS - loudness);
}

@godotClass({ name: IMPORTER_CLASS, base: "EditorImportPlugin", ...HIDDEN })
export class MidiImporter extends GodotObject {
  @virtual({ result: STRING })
  _get_importer_name(): string {
    return "timbrel.midi";
  }

  @virtual({ result: STRING })
  _get_visible_name(): string {
    return "SynthSequence";
  }

  @virtual({ result: builtIn("PackedStringArray") })
  _get_recognized_extensions(): Variant {
    return toStringArray(["mid", "midi", "kar", "rmi"]);
  }

  @virtual({ result: STRING })
  _get_save_extension(): string {
    return "res";
  }

  @virtual({ result: STRING })
  _get_resource_type(): string {
    return "SynthSequence";
  }

  @virtual({ result: int() })
  _get_format_version(): number {
    return SEQUENCE_FORMAT_VERSION;
  }

  @virtual({ result: float() })
  _get_priority(): number {
    return 1;
  }

  /** After the sounds that a patch may sample, and before scenes. */
  @virtual({ result: int() })
  _get_import_order(): number {
    return 1;
  }

  @virtual({ result: BOOL })
  _can_import_threaded(): boolean {
    return false;
  }

  @virtual({ result: int() })
  _get_preset_count(): number {
    return 0;
  }

  @virtual({ arguments: [PATH, argument("preset_index", int())], result: DICTIONARIES })
  _get_import_options(path: string): Variant {
    const { loop, tracks } = outlineOf(path);
    const names = tracks.map(
      ({ name, program }, index) => `${index}_${wordsOf(name) || wordsOf(programName(program))}`,
    );
    const patchHint = { property_hint: BigInt(Hint.File), hint_string: "*.tres,*.res" };
    const options = [
      { name: "loop", default_value: loop },
      { name: "normalize", default_value: false },
      slider("reverb", 1, EFFECT_LEVELS),
      ...names.map((name) => ({ name: `mute/${name}`, default_value: false })),
      ...names.map((name) => slider(`volume/${name}`, 1, TRACK_LEVELS)),
      ...names.map((name) => ({ name: `patches/${name}`, default_value: "", ...patchHint })),
    ];
    return toArray(options.map(toDictionary));
  }

  @virtual({ arguments: [PATH, argument("option_name", STRING_NAME), OPTIONS], result: BOOL })
  _get_option_visibility(): boolean {
    return true;
  }

  @virtual({
    arguments: [
      PATH,
      argument("save_path", STRING),
      OPTIONS,
      argument("platform_variants", builtIn("Array")),
      argument("gen_files", builtIn("Array")),
    ],
    result: int(),
  })
  _import(path: string, savePath: string, options: Variant): number {
    const sequence = callStatic<Variant | null>("SynthSequence", "load_midi_buffer", bytesOf(path));
    if (!sequence) return ERR_FILE_CORRUPT;
    applyOptions(sequence, options, path);
    return singleton("ResourceSaver").call("save", sequence, `${savePath}.res`);
  }
}

let importer: Variant | undefined;

/** Any EditorPlugin can add an importer or remove it, in the tree or not. */
export function addImporter(plugin: Variant): void {
  if (importer) return;
  importer = host.create(IMPORTER_CLASS);
  plugin.call("add_import_plugin", importer);
}

export function removeImporter(plugin: Variant): void {
  if (importer) plugin.call("remove_import_plugin", importer);
  importer = undefined;
}

/**
 * An editor that finds the addon in its first scan, as in a fresh clone, adds the addon's plugin only
 * after that scan. No MIDI file would be imported until the next one.
 */
export function addImporterToRunningEditor(): void {
  if (!singleton("Engine").call("get_main_loop")) return;
  const standIn = instantiate("EditorPlugin");
  addImporter(standIn);
  standIn.call("free");
}
