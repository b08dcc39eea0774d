// Which of the addon's libraries an export needs.

import { addonFolder, callStatic, extensionFile, fromArray, loadConfig } from "../../binding";

const ARCHITECTURE = /^(x86_(32|64)|arm(32|64)|rv64|ppc64|loongarch64|wasm32)$/;

export interface Library {
  readonly path: string;
  /** The feature tags that the .gdextension file lists the library under. */
  readonly tags: readonly string[];
}

/** The library that Godot would choose for these features, if the addon has it. */
function libraryFor(features: readonly string[]): Library | undefined {
  const settings = loadConfig(extensionFile());
  if (!settings) return undefined;
  return (fromArray(settings.call("get_section_keys", "libraries")) as string[])
    .map((key) => ({
      path: `${addonFolder()}/${settings.call("get_value", "libraries", key)}`,
      tags: key.split("."),
    }))
    .find(
      ({ path, tags }) =>
        tags.every((tag) => features.includes(tag)) &&
        callStatic("FileAccess", "file_exists", path),
    );
}

/**
 * Returns the library for each architecture of the export. A platform that names no architecture
 * has the single key "".
 */
export function librariesFor(features: readonly string[]): Map<string, Library | undefined> {
  const architectures = features.filter((tag) => ARCHITECTURE.test(tag));
  const others = features.filter((tag) => !ARCHITECTURE.test(tag));
  return new Map(
    (architectures.length > 0 ? architectures : [""]).map((architecture) => [
      architecture,
      libraryFor([...others, architecture]),
    ]),
  );
}
