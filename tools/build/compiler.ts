import { mkdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { cached, digest, digestFiles, filesUnder } from "../cache";
import { attempt, Failure, progress, run } from "../shell";
import type { Target } from "./targets";

export interface Source {
  readonly path: string;
  readonly flags: readonly string[];
  /** The folders of the headers that the source may include. */
  readonly includes: readonly string[];
}

const COMMON_FLAGS = ["-std=gnu11", "-fvisibility=hidden", "-DNDEBUG"];
// Callbacks have the arguments that Godot and QuickJS give them, needed or not.
export const OWN_FLAGS = ["-O2", "-Wall", "-Wextra", "-Werror", "-Wno-unused-parameter"];

const CLANG_SPELLINGS: Record<string, string> = {
  // To Clang, GCC's flag would mean that not even a function marked inline is inlined.
  "-fno-inline-functions": "-finline-hint-functions",
  // Clang clears short buffers well, and on the web a call of memset would be one more import.
  "-fno-builtin-memset": "-fbuiltin",
};

async function compilerVersion({ name, compiler, compilerSource }: Target): Promise<string> {
  const { status, output } = await attempt([compiler, "--version"]);
  if (status === 0) return output;
  throw new Failure(
    `Building for ${name} needs a C compiler, but ${compiler} did not run. Install ${compilerSource}.`,
  );
}

/** Returns an object file for each source. They are cached by what goes into them. */
export async function compile(target: Target, sources: readonly Source[]): Promise<string[]> {
  const version = await compilerVersion(target);
  const spell = (flag: string): string =>
    (version.includes("clang") && CLANG_SPELLINGS[flag]) || flag;
  const objects: string[] = [];
  const waiting = [...sources.entries()];
  const work = async (): Promise<void> => {
    for (let next = waiting.shift(); next; next = waiting.shift()) {
      const [index, { path, includes, flags: ownFlags }] = next;
      const flags = [...COMMON_FLAGS, ...target.compileFlags, ...ownFlags].map(spell);
      const headers = digestFiles(includes.flatMap((folder) => filesUnder(folder, /\.h$/)));
      const key = digest(version, ...flags, headers, readFileSync(path));
      objects[index] = await cached(`objects/${basename(path, ".c")}-${key}.o`, (draft) => {
        progress(`Compiling ${basename(path)} for ${target.name}...`);
        return run([
          target.compiler,
          ...flags,
          ...includes.map((folder) => `-I${folder}`),
          "-c",
          path,
          "-o",
          draft,
        ]);
      });
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return objects;
}

/** Returns the path of the linked file, in the cache. */
export async function link(
  target: Target,
  name: string,
  objects: readonly string[],
  flags: readonly string[],
): Promise<string> {
  const key = digest(...flags, ...objects.map((object) => basename(object)));
  const folder = await cached(`linked/${key}`, async (draft) => {
    mkdirSync(draft);
    await run([target.compiler, ...objects, ...flags, "-o", name], { cwd: draft });
  });
  return join(folder, name);
}

export function linkProgram(
  target: Target,
  name: string,
  objects: readonly string[],
  extraFlags: readonly string[] = [],
): Promise<string> {
  const isWindows = target.name.startsWith("windows");
  const libraries = isWindows ? ["-static"] : ["-pthread", "-lm"];
  return link(target, isWindows ? `${name}.exe` : name, objects, [...libraries, ...extraFlags]);
}
