// The patches that there are to choose from.

import {
  addonFolder,
  callStatic,
  fromArray,
  isInstanceOf,
  loadResource,
  singleton,
  titleOf,
  toBuffer,
  type Variant,
} from "../../binding";
import { InputError } from "../../checks";
import { DRUMS } from "../../engine/song/protocol";
import { readSoundFontFile, SOUNDFONT_NAME } from "../../formats/soundfont/file";
import { infoOf } from "../../formats/soundfont/soundfont";
import { presetHeaders } from "../../formats/soundfont/tables";
import { editor } from "../widgets/controls";
import type { Entry } from "../widgets/search-tree";
import { EditedSound } from "./edited-sound";

/**
 * A SoundFont preset's key has the file's path, and then the preset's program, variation and name.
 */
const PRESET_KEY = /^(.*?\.sf[23])#(\d+):(\d+):(.*)$/is;
/** A kit's patch has all of its drums on their keys, and plays this one as a stream. */
const SNARE_KEY = 38;

let presets: Entry[] | undefined;

export function titleOfFile(path: string): string {
  return PRESET_KEY.exec(path)?.[4] ?? titleOf(/([^/]*?)(\.\w+)?$/.exec(path)?.[1] ?? path);
}

function entryOf(group: string, path: string): Entry {
  return { group, title: titleOfFile(path), tooltip: path, key: path };
}

function presetFiles(folder: string): string[] {
  const files = fromArray(singleton("ResourceLoader").call("list_directory", folder)) as string[];
  return files.filter((file) => file.endsWith(".tres"));
}

/** The natural presets come first in each group. A released one that has a natural namesake is marked as classic. */
export function shippedPresets(): Entry[] {
  if (presets) return presets;
  const [released, natural] = [`${addonFolder()}/presets`, `${addonFolder()}/presets/natural`];
  const naturalFiles = presetFiles(natural);
  const entryIn = (folder: string, file: string): Entry => {
    // Reading each file as text avoids loading all the presets.
    const text = callStatic<string>("FileAccess", "get_file_as_string", `${folder}/${file}`);
    const category = /^metadata\/category = "(.*)"/m.exec(
      text.slice(text.lastIndexOf("[resource]")),
    );
    const entry = entryOf(category?.[1] ?? "Other", `${folder}/${file}`);
    const isReplaced = folder === released && naturalFiles.includes(file);
    return isReplaced ? { ...entry, title: `${entry.title} (classic)` } : entry;
  };
  const order = ({ group, key, title }: Entry): string =>
    `${group} ${Number(!key.startsWith(`${natural}/`))} ${title}`;
  presets = [
    ...naturalFiles.map((file) => entryIn(natural, file)),
    ...presetFiles(released).map((file) => entryIn(released, file)),
  ].sort((a, b) => (order(a) < order(b) ? -1 : 1));
  return presets;
}

/**
 * Lists a SoundFont's presets by reading only its tables. A file that cannot be read has none, and
 * its import has said why.
 */
function soundFontEntries(path: string): Entry[] {
  const file = callStatic<Variant | null>("FileAccess", "open", path, 1);
  if (!file) return [];
  const read = (offset: number, length: number): Uint8Array => {
    file.call("seek", offset);
    return new Uint8Array(toBuffer(file.call("get_buffer", length)));
  };
  try {
    return presetHeaders(readSoundFontFile({ size: file.call("get_length"), read }))
      .map(infoOf)
      .sort((a, b) => a.program - b.program || a.variation - b.variation)
      .map(({ program, variation, name }) => ({
        group: titleOfFile(path),
        title: name,
        tooltip: `${path}, ${program === DRUMS ? "kit" : `program ${program}, variation`} ${variation}`,
        key: `${path}#${program}:${variation}:${name}`,
      }));
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}

/** Lists the project's files outside the addon, each with its type. */
export function projectFiles(
  folder: Variant = fileSystem().call("get_filesystem"),
): { path: string; type: string }[] {
  if (folder.call<string>("get_path") === `${addonFolder()}/`) return [];
  const indices = (count: string): number[] =>
    Array.from({ length: folder.call(count) }, (_, i) => i);
  return [
    ...indices("get_file_count").map((i) => ({
      path: folder.call<string>("get_file_path", i),
      type: folder.call<string>("get_file_type", i),
    })),
    ...indices("get_subdir_count").flatMap((i) =>
      projectFiles(folder.call<Variant>("get_subdir", i)),
    ),
  ];
}

export function fileSystem(): Variant {
  return editor().call("get_resource_filesystem");
}

export function allPatches(): Entry[] {
  const files = projectFiles();
  return [
    ...files
      .filter(({ type }) => type === "SynthPatch")
      .map(({ path }) => entryOf("This Project", path)),
    ...files
      .filter(({ path, type }) => type === "SynthBank" && SOUNDFONT_NAME.test(path))
      .flatMap(({ path }) => soundFontEntries(path)),
    ...shippedPresets(),
  ];
}

/**
 * Loads the patch for `key`, which is a path or an entry's key. Returns undefined if the file is
 * gone or is not a patch.
 */
export function loadPatch(key: string): EditedSound | undefined {
  const [, path, program, variation] = PRESET_KEY.exec(key) ?? [];
  if (!path) return EditedSound.of(loadResource(key));
  const bank = loadResource(path);
  if (!isInstanceOf(bank, "SynthBank")) return undefined;
  const isKit = Number(program) === DRUMS;
  return EditedSound.of(
    bank.call(
      isKit ? "get_drum" : "get_patch",
      isKit ? SNARE_KEY : Number(program),
      Number(variation),
    ),
  );
}
