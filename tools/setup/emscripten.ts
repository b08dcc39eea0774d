import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Failure, findOnPath } from "../shell";
import { isDebian, LIBRARY_FOLDER, relink, unpackDebian } from "./debian";

const LLVM_PROGRAMS = ["clang", "lld", "llvm-ar", "llvm-nm", "llvm-objcopy", "llvm-dwarfdump"];
const COMMANDS = ["emcc", "em++", "emar", "emranlib"];

/** Writes commands that run it with its own LLVM, and this machine's Python and Node. */
async function finish(draft: string, final: string): Promise<void> {
  const namesIn = (folder: string, start: string): string[] =>
    readdirSync(join(draft, folder)).filter((name) => name.startsWith(start));
  const llvm = `usr/lib/${namesIn("usr/lib", "llvm-")[0]}/bin`;
  const binaryen = namesIn("usr/bin", "wasm-").filter((name) => !name.startsWith("wasm-ld"));
  await relink(draft, final, [
    ...LLVM_PROGRAMS.map((name) => `${llvm}/${name}`),
    `${LIBRARY_FOLDER}/${namesIn(LIBRARY_FOLDER, "libLLVM.so.")[0]}`,
    ...binaryen.map((name) => `usr/bin/${name}`),
  ]);
  symlinkSync("../nodejs", join(draft, "usr/share/emscripten/node_modules"));
  const settings = {
    LLVM_ROOT: join(final, llvm),
    BINARYEN_ROOT: join(final, "usr"),
    CACHE: join(final, "var/cache/emscripten"),
    NODE_JS: "node",
  };
  const lines = Object.entries(settings).map(
    ([key, value]) => `${key} = ${JSON.stringify(value)}\n`,
  );
  writeFileSync(join(draft, "config"), lines.join(""));
  mkdirSync(join(draft, "commands"));
  for (const name of COMMANDS) {
    const script = `#!/bin/sh\nEM_CONFIG="${final}/config" exec "${final}/usr/share/emscripten/${name}" "$@"\n`;
    writeFileSync(join(draft, "commands", name), script, { mode: 0o755 });
  }
}

/** Returns the folder that holds emcc: the one on PATH, or else Debian's, unpacked into the cache. */
export async function findEmscripten(): Promise<string> {
  const installed = findOnPath("emcc");
  if (installed) return dirname(installed);
  if (!isDebian()) throw new Failure("Building for the web needs Emscripten's emcc on PATH.");
  return join(await unpackDebian(["emscripten", "patchelf"], { finish }), "commands");
}
