import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { InputError } from "../checks";
import { expectCount, type Subcommand } from "./subcommand";

const HELP = `Usage: timbrel install PROJECT [--force]

Copies the addon to PROJECT/addons/timbrel. PROJECT is the folder that holds project.godot.
Run it again to update. If a file there has been changed since, nothing is written.

  --force  overwrite changed files too`;

/** The hash of each file as it was installed, which tells Timbrel's files from the user's. */
const RECEIPT = ".installed.json";
/** Godot rewrites these files itself, so a change to them is not the user's. */
const GODOT_FILE = /\.(import|uid)$/;

function hashOf(path: string): string | undefined {
  return existsSync(path)
    ? createHash("sha256").update(readFileSync(path)).digest("hex")
    : undefined;
}

function hashesUnder(folder: string): Map<string, string | undefined> {
  const entries = readdirSync(folder, { recursive: true, withFileTypes: true });
  const paths = entries
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name));
  return new Map(paths.map((path) => [relative(folder, path).replaceAll("\\", "/"), hashOf(path)]));
}

function readReceipt(folder: string): Record<string, string> {
  try {
    return { ...JSON.parse(readFileSync(join(folder, RECEIPT), "utf8")) };
  } catch {
    return {};
  }
}

/**
 * Replaces a file by renaming a new one over it, since an open editor has the old library mapped.
 */
function replace(path: string, content: string | Uint8Array): void {
  mkdirSync(dirname(path), { recursive: true });
  const draft = `${path}.${process.pid}.draft`;
  writeFileSync(draft, content, { flag: "wx" });
  renameSync(draft, path);
}

function run(args: string[], addon: string): string {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { force: { type: "boolean" } },
  });
  expectCount(positionals, 1, HELP);
  const given = resolve(positionals[0]);
  const project = basename(given) === "project.godot" ? dirname(given) : given;
  if (!existsSync(join(project, "project.godot"))) {
    throw new InputError(`${project} is not a Godot project: it has no project.godot.`);
  }
  if (!existsSync(join(addon, "bin"))) {
    throw new InputError(
      "This copy of the package has no library. It was installed with its scripts turned off.",
    );
  }

  const target = join(project, "addons", "timbrel");
  const wanted = hashesUnder(addon);
  const present = existsSync(target) ? hashesUnder(target) : new Map<string, string>();
  const receipt = readReceipt(target);
  const isOurs = (name: string): boolean => present.get(name) === receipt[name];
  const isKept = (name: string): boolean =>
    present.get(name) === wanted.get(name) || (present.has(name) && GODOT_FILE.test(name));
  const toWrite = [...wanted.keys()].filter((name) => !isKept(name));
  const changed = toWrite.filter((name) => present.has(name) && !isOurs(name));
  if (changed.length > 0 && !values.force) {
    const list = changed.map((name) => `  ${join(target, name)}\n`).join("");
    throw new InputError(
      `These files are not as Timbrel installed them:\n${list}Nothing was written. Move them, or use --force.`,
    );
  }

  for (const name of toWrite) replace(join(target, name), readFileSync(join(addon, name)));
  // A scene may still use a preset, or a game a platform, that this copy of the package lacks.
  for (const name of present.keys()) {
    if (!wanted.has(name) && isOurs(name) && !/^(presets|bin)\//.test(name))
      rmSync(join(target, name));
  }
  replace(
    join(target, RECEIPT),
    `${JSON.stringify({ ...receipt, ...Object.fromEntries(wanted) }, null, 2)}\n`,
  );
  return `Installed ${target}, with ${readdirSync(join(addon, "bin")).join(", ")}.`;
}

export const install: Subcommand = { help: HELP, run };
