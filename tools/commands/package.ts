import { readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { zipSync } from "fflate";
import { buildAddon } from "../build/addon";
import { ANDROID_TARGETS, RELEASE_TARGETS, targetNamed } from "../build/targets";
import { filesUnder, writeIfChanged } from "../cache";
import { MANIFEST } from "../manifest";
import { ADDON, ROOT } from "../paths";
import { namedNdk } from "../setup/ndk";
import { progress } from "../shell";

/** The Asset Library's installer strips a zip's only root folder, which must not be `addons`. */
const ZIP_FOLDER = `timbrel-${MANIFEST.version}`;

export function zipOf(paths: readonly string[]): Uint8Array {
  const nameOf = (path: string): string =>
    `${ZIP_FOLDER}/${relative(ROOT, path).replaceAll("\\", "/")}`;
  return zipSync(Object.fromEntries(paths.map((path) => [nameOf(path), readFileSync(path)])), {
    level: 9,
  });
}

/** The arguments are libraries that were built elsewhere, such as the one for macOS. They are not built again. */
export default async function pack(otherLibraries: string[]): Promise<void> {
  const given = otherLibraries.map((path) => basename(path));
  const targets = [...RELEASE_TARGETS, ...(namedNdk() ? ANDROID_TARGETS : [])]
    .map(targetNamed)
    .filter(({ library }) => !given.includes(library));
  await buildAddon(targets);
  for (const path of otherLibraries)
    writeIfChanged(join(ADDON, "bin", basename(path)), readFileSync(path));

  // Only the libraries that were just built or given are packed, since bin/ may also hold one from
  // an earlier build.
  const libraries = [...targets.map(({ library }) => library), ...given];
  const paths = filesUnder(ADDON).filter(
    (path) => !path.startsWith(join(ADDON, "bin")) || libraries.includes(basename(path)),
  );
  const zip = join(ROOT, "dist", `${ZIP_FOLDER}.zip`);
  writeIfChanged(join(ROOT, "dist", ".gdignore"), "");
  writeIfChanged(zip, zipOf(paths));
  progress(`Its libraries: ${libraries.join(", ")}.`);
  console.log(zip);
}
