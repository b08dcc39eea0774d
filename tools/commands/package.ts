import { readFileSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { type Zippable, zipSync } from "fflate";
import { buildAddon } from "../build/addon";
import { RELEASE_TARGETS, targetNamed } from "../build/targets";
import { filesUnder, writeIfChanged } from "../cache";
import { ADDON, ROOT } from "../paths";

/** The arguments are libraries that were built elsewhere, such as the one for macOS. */
export default async function pack(otherLibraries: string[]): Promise<void> {
  const targets = RELEASE_TARGETS.map(targetNamed);
  await buildAddon(targets);
  for (const path of otherLibraries)
    writeIfChanged(join(ADDON, "bin", basename(path)), readFileSync(path));

  // Only these: bin/ may also hold a library of an earlier build.
  const libraries = [
    ...targets.map(({ library }) => library),
    ...otherLibraries.map((path) => basename(path)),
  ];
  const paths = filesUnder(ADDON).filter(
    (path) => !path.startsWith(join(ADDON, "bin")) || libraries.includes(basename(path)),
  );
  const files: Zippable = Object.fromEntries(
    paths.map((path) => [relative(ROOT, path).replaceAll("\\", "/"), readFileSync(path)]),
  );

  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const zip = join(ROOT, "dist", `timbrel-${version}.zip`);
  writeIfChanged(join(ROOT, "dist", ".gdignore"), "");
  writeIfChanged(zip, zipSync(files, { level: 9 }));
  console.log(zip);
}
