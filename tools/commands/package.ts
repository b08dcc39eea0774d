import { readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { type Zippable, zipSync } from "fflate";
import { buildAddon } from "../build/addon";
import { ANDROID_TARGETS, RELEASE_TARGETS, targetNamed } from "../build/targets";
import { filesUnder, writeIfChanged } from "../cache";
import { MANIFEST } from "../manifest";
import { ADDON, ROOT } from "../paths";
import { namedNdk } from "../setup/ndk";
import { progress } from "../shell";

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
  const files: Zippable = Object.fromEntries(
    paths.map((path) => [relative(ROOT, path).replaceAll("\\", "/"), readFileSync(path)]),
  );

  const zip = join(ROOT, "dist", `timbrel-${MANIFEST.version}.zip`);
  writeIfChanged(join(ROOT, "dist", ".gdignore"), "");
  writeIfChanged(zip, zipSync(files, { level: 9 }));
  progress(`Its libraries: ${libraries.join(", ")}.`);
  console.log(zip);
}
