import { createHash } from "node:crypto";
import {
  existsSync,
  readdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { parseArgs } from "node:util";
import { InputError } from "../checks";
import type { TimedPatch } from "../control/offline";
import { Effect } from "../control/offline-effect";
import { Sequence } from "../control/offline-sequence";
import { effectText, patchText, sequenceText } from "../formats/resource-text";
import { SOURCE_SUFFIX } from "../formats/sound-source";
import { runSource } from "./run-source";
import { expectCount, type Subcommand } from "./subcommand";

const POLL_MILLISECONDS = 200;
/** The last line of a built file holds the digest of all before it. Godot drops it when it saves the file. */
const STAMP = /^; Built by timbrel build\. .* (\w+)\n$/m;

const HELP = `Usage: timbrel build FOLDER [--watch] [--force]

Turns each NAME${SOURCE_SUFFIX} in the folder, and in those below it, into NAME.tres beside it. Its default
export is a patch, an Effect or a Sequence.

  --watch  build again whenever a source, or a file that it imports, is saved
  --force  overwrite a .tres even if this command did not write it, or it has been changed`;

function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

function isAsBuilt(path: string): boolean {
  const text = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  return STAMP.exec(text)?.[1] === digestOf(text.replace(STAMP, ""));
}

function textOf(sound: unknown): string {
  if (sound instanceof Sequence) return sequenceText(sound);
  if (sound instanceof Effect) return effectText(sound);
  if ((sound as object | undefined)?.constructor === Object) return patchText(sound as TimedPatch);
  throw new InputError(
    "Its default export must be a patch, such as { graph }, an Effect or a Sequence.",
  );
}

function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".") || entry.name === "node_modules") return [];
    return entry.isDirectory() ? sourcesIn(path) : path.endsWith(SOURCE_SUFFIX) ? path : [];
  });
}

function stampsOf(paths: Iterable<string>): string {
  return [...paths].map((path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs).join();
}

/** One source, and the files that it was last seen to import. */
class Job {
  private readonly inputs: Set<string>;
  private builtStamps = "";

  constructor(
    private readonly source: string,
    private readonly mayOverwrite: boolean,
  ) {
    this.inputs = new Set([source]);
  }

  /** Builds it if a file has changed, and returns whether no error came of that. */
  async update(): Promise<boolean> {
    const known = [...this.inputs];
    const stamps = stampsOf(known);
    if (stamps === this.builtStamps) return true;
    try {
      this.write(await runSource(this.source, this.inputs, textOf));
      return true;
    } catch (error) {
      console.error((error as Error).message);
      return false;
    } finally {
      // A save during the build must count as a change, so the earlier stamps are kept.
      const added = [...this.inputs].slice(known.length);
      this.builtStamps = added.length > 0 ? `${stamps},${stampsOf(added)}` : stamps;
    }
  }

  private write(text: string): void {
    const path = `${this.source.slice(0, -SOURCE_SUFFIX.length)}.tres`;
    const stamped = `${text}; Built by timbrel build. Edit ${basename(this.source)} instead. ${digestOf(text)}\n`;
    if (existsSync(path) && readFileSync(path, "utf8") === stamped) return;
    if (existsSync(path) && !this.mayOverwrite && !isAsBuilt(path))
      throw new InputError(
        `${path} is not as this command wrote it. Move it away, or use --force.`,
      );
    // The editor must never read half a file.
    writeFileSync(`${path}.tmp`, stamped);
    renameSync(`${path}.tmp`, path);
    console.log(`Wrote ${path}`);
  }
}

async function run(args: string[]): Promise<string> {
  const options = { watch: { type: "boolean" }, force: { type: "boolean" } } as const;
  const { values, positionals } = parseArgs({ args, allowPositionals: true, options });
  expectCount(positionals, 1, HELP);
  const [folder] = positionals;
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(`There is no folder ${folder}.`);
  if (values.watch) console.log(`Watching ${folder}. Ctrl+C ends it.`);
  for (const jobs = new Map<string, Job>(); ; await setTimeout(POLL_MILLISECONDS)) {
    const sources = sourcesIn(folder);
    let failures = 0;
    for (const source of sources) {
      const job = jobs.get(source) ?? new Job(source, values.force ?? false);
      jobs.set(source, job);
      if (!(await job.update())) failures++;
    }
    if (values.watch) continue;
    if (sources.length === 0)
      throw new InputError(`${folder} has no file that ends in ${SOURCE_SUFFIX}.`);
    if (failures > 0) throw new InputError(`${failures} of ${sources.length} could not be built.`);
    return `Up to date: ${sources.length} of ${sources.length}.`;
  }
}

export const build: Subcommand = { help: HELP, run };
