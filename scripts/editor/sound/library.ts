// The patches that there are to choose from.

import {
  addonFolder,
  callStatic,
  fromArray,
  loadResource,
  singleton,
  titleOf,
  type Variant,
} from "../../binding";
import { editor } from "../widgets/controls";
import type { Entry } from "../widgets/search-tree";
import { Subject } from "./subject";

let presets: Entry[] | undefined;

export function titleOfFile(path: string): string {
  return titleOf(/([^/]*?)(\.\w+)?$/.exec(path)?.[1] ?? path);
}

function entryOf(group: string, path: string): Entry {
  return { group, title: titleOfFile(path), tooltip: path, key: path };
}

/** Reading the files as text spares building them all. */
export function shippedPresets(): Entry[] {
  const folder = `${addonFolder()}/presets`;
  presets ??= (fromArray(singleton("ResourceLoader").call("list_directory", folder)) as string[])
    .filter((file) => file.endsWith(".tres"))
    .map((file) => {
      const text = callStatic<string>("FileAccess", "get_file_as_string", `${folder}/${file}`);
      return entryOf(
        /^metadata\/category = "(.*)"/m.exec(text)?.[1] ?? "Other",
        `${folder}/${file}`,
      );
    })
    .sort((a, b) => (`${a.group} ${a.title}` < `${b.group} ${b.title}` ? -1 : 1));
  return presets;
}

function ownPatches(folder: Variant): Entry[] {
  if (folder.call<string>("get_path") === `${addonFolder()}/`) return [];
  const indices = (count: string): number[] =>
    Array.from({ length: folder.call(count) }, (_, i) => i);
  return [
    ...indices("get_file_count")
      .filter((i) => folder.call("get_file_type", i) === "SynthPatch")
      .map((i) => entryOf("This Project", folder.call("get_file_path", i))),
    ...indices("get_subdir_count").flatMap((i) => ownPatches(folder.call("get_subdir", i))),
  ];
}

export function fileSystem(): Variant {
  return editor().call("get_resource_filesystem");
}

export function allPatches(): Entry[] {
  return [...ownPatches(fileSystem().call("get_filesystem")), ...shippedPresets()];
}

/** Undefined for a file that is gone, or is something else. */
export function loadPatch(path: string): Subject | undefined {
  return Subject.of(loadResource(path));
}
