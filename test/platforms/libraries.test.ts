import { readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import { expect, test } from "vitest";
import { RELEASE_TARGETS, targetNamed, WEB_TARGETS } from "../../tools/build/targets";
import { MANIFEST } from "../../tools/manifest";
import { ADDON, ROOT } from "../../tools/paths";
import { unpackDebian } from "../../tools/setup/debian";
import { run } from "../../tools/shell";
import { fingerprintsHere } from "../support/fingerprints";

const FOLDER = `timbrel-${MANIFEST.version}`;
const PACKED = Object.entries(unzipSync(readFileSync(join(ROOT, `dist/${FOLDER}.zip`))));
const ZIP = Object.fromEntries(
  PACKED.map(([name, bytes]) => [name.slice(FOLDER.length + 1), bytes]),
);
const libraryOf = (name) => join(ADDON, "bin", targetNamed(name).library);

test("the zip has the Asset Library's layout", () => {
  const names = Object.keys(ZIP);
  expect(names.filter((name) => !name.startsWith("addons/timbrel/"))).toEqual([]);
  for (const name of [
    "timbrel.gdextension",
    "README.md",
    "LICENSE",
    "THIRD-PARTY-NOTICES.md",
    "editor.js",
    "presets/coin.tres",
  ]) {
    expect(names).toContain(`addons/timbrel/${name}`);
  }
});

test.each(RELEASE_TARGETS)("the %s library is in the zip, and small", (name) => {
  const path = `bin/${targetNamed(name).library}`;
  expect(Buffer.from(ZIP["addons/timbrel/timbrel.gdextension"]).toString()).toContain(`"${path}"`);
  expect(ZIP[`addons/timbrel/${path}`].length).toBeLessThan(2.5e6);
});

test.each(["linux.x86_64", "linux.arm64"])(
  "the %s library is stripped, exports one symbol and needs only glibc 2.35",
  async (name) => {
    const report = await run([
      "readelf",
      "--wide",
      "--dyn-syms",
      "--dynamic",
      "--sections",
      libraryOf(name),
    ]);
    const all = (pattern) => [...report.matchAll(pattern)].map((match) => match[1]);
    expect(report).not.toContain(".symtab");
    expect(all(/(?:GLOBAL|WEAK) +DEFAULT +\d+ (\S+)/g)).toEqual(["timbrel_init"]);
    expect(
      all(/Shared library: \[(.*)\]/g).filter(
        (needed) => !/^(libm|libc|ld-linux[\w-]*)\.so/.test(needed),
      ),
    ).toEqual([]);
    expect(Math.max(...all(/GLIBC_2\.(\d+)/g))).toBeLessThanOrEqual(35);
  },
);

test("the Windows library is stripped, exports one symbol and needs only the system", async () => {
  const report = await run(["x86_64-w64-mingw32-objdump", "-p", "-t", libraryOf("windows.x86_64")]);
  expect(report).toContain("no symbols");
  expect([...report.matchAll(/^\t\[ *\d+\] (\w+)$/gm)].map((match) => match[1])).toEqual([
    "timbrel_init",
  ]);
  expect([...report.matchAll(/DLL Name: (.*)/g)].map((match) => match[1]).sort()).toEqual([
    "KERNEL32.dll",
    "msvcrt.dll",
  ]);
});

/** All that a web library may ask of Godot's own module, which is built with another Emscripten. */
const WEB_IMPORTS = `
  memory __indirect_function_table __memory_base __stack_pointer __table_base
  __c_longjmp __wasm_longjmp __wasm_setjmp __wasm_setjmp_test abort
  emscripten_builtin_memalign calloc free malloc realloc memchr memcmp strchr strcmp strlen strrchr strtod iprintf snprintf vsnprintf
  acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 fmod frexp hypot log log10 log1p log2
  lrint pow scalbn sin sinh tan tanh clock_gettime gettimeofday localtime_r sched_yield
  pthread_getspecific pthread_key_create pthread_key_delete pthread_self pthread_setspecific
  pthread_mutex_destroy pthread_mutex_init pthread_mutex_lock pthread_mutex_trylock pthread_mutex_unlock
  pthread_mutexattr_destroy pthread_mutexattr_init pthread_mutexattr_settype
`
  .trim()
  .split(/\s+/);

test.each(WEB_TARGETS)("the %s library imports only plain C functions", (name) => {
  const module = new WebAssembly.Module(readFileSync(libraryOf(name)));
  const own = WebAssembly.Module.exports(module).map((each) => each.name);
  const imports = WebAssembly.Module.imports(module).map((each) => each.name);
  expect(own).toContain("timbrel_init");
  expect(imports.filter((each) => !own.includes(each) && !WEB_IMPORTS.includes(each))).toEqual([]);
});

test("in Godot for arm64 under qemu, every sound has the bits that it has on x86_64", async () => {
  const root = await unpackDebian(["godot"], { architecture: "arm64" });
  const libraries = join(root, "usr/lib/aarch64-linux-gnu");
  const arm = [
    "qemu-aarch64",
    join(libraries, "ld-linux-aarch64.so.1"),
    "--library-path",
    `${libraries}:${libraries}/pulseaudio`,
    join(root, "usr/bin/godot"),
  ];
  expect(await fingerprintsHere(arm)).toEqual(await fingerprintsHere());
});
