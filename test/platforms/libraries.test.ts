import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { buildHarness } from "../../tools/build/harness";
import { hostTarget, RELEASE_TARGETS, targetNamed } from "../../tools/build/targets";
import { ADDON, CACHE, ROOT } from "../../tools/paths";
import { complaints } from "../../tools/project";
import { RecordedSynth } from "../../tools/replay";
import { unpackDebian } from "../../tools/setup/debian";
import { findGodot } from "../../tools/setup/godot";
import { attempt, run } from "../../tools/shell";
import { anyPerformance, perform } from "../support/arbitraries";
import { folderWith } from "../support/folders";
import { largestDifference } from "../support/sound";

const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const ZIP = unzipSync(readFileSync(join(ROOT, `dist/timbrel-${version}.zip`)));
const WINE = ["env", `WINEPREFIX=${join(CACHE, "wine")}`, "WINEDEBUG=-all", "wine"];
const libraryOf = (name) => join(ADDON, "bin", targetNamed(name).library);

test("the zip has the Asset Library's layout", () => {
  const names = Object.keys(ZIP);
  expect(names.filter((name) => !name.startsWith("addons/timbrel/"))).toEqual([]);
  for (const name of [
    "timbrel.gdextension",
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

describe("under Wine", () => {
  const target = targetNamed("windows.x86_64");

  test("the library loads, and its entry point runs", async () => {
    mkdirSync(join(CACHE, "wine"), { recursive: true });
    const output = await run([
      ...WINE,
      await buildHarness("load_library", target),
      libraryOf(target.name),
    ]);
    expect(output).toMatch(/asked for \w+\s+returned 0/);
  });

  test("its engine renders exactly what x86_64 Linux renders", async () => {
    const harnesses = [
      [await buildHarness("replay", hostTarget())],
      [...WINE, await buildHarness("replay", target)],
    ];
    for (const { patch, options, steps } of fc.sample(anyPerformance, { seed: 4, numRuns: 16 })) {
      const synth = new RecordedSynth(patch, options);
      perform(synth, steps);
      const [here, there] = [await synth.replay(harnesses[0]), await synth.replay(harnesses[1])];
      expect(largestDifference(here.samples, there.samples)).toBe(0);
    }
  });
});

test("in Godot for arm64 under qemu, the zip's addon renders every preset exactly as on x86_64", async () => {
  const script = `extends SceneTree
func _initialize():
	for file in ResourceLoader.list_directory("res://addons/timbrel/presets"):
		var playback = load("res://addons/timbrel/presets/" + file).instantiate_playback()
		playback.start()
		var frames = playback.mix_audio(1.0, 20480) + playback.mix_audio(1.1, 1024)
		print("SOUND ", file, " ", frames[999].x != 0.0, " ", frames.to_byte_array().hex_encode().md5_text())
	print(Engine.get_architecture_name())
	quit()
`;
  const list = "res://addons/timbrel/timbrel.gdextension\n";
  const project = folderWith({
    ...ZIP,
    "project.godot": "config_version=5\n",
    ".godot/extension_list.cfg": list,
    "all.gd": script,
  });
  const root = await unpackDebian(["godot"], { architecture: "arm64" });
  const libraries = join(root, "usr/lib/aarch64-linux-gnu");
  const arm = [
    "qemu-aarch64",
    join(libraries, "ld-linux-aarch64.so.1"),
    "--library-path",
    `${libraries}:${libraries}/pulseaudio`,
    join(root, "usr/bin/godot"),
  ];
  const sounds = async (godot, architecture) => {
    const { status, output } = await attempt(
      [...godot, "--headless", "--path", project, "-s", "all.gd"],
      { timeout: 250_000 },
    );
    expect([status, complaints(output)], output).toEqual([0, []]);
    expect(output).toContain(`\n${architecture}\n`);
    return output.match(/^SOUND \S+ true .*$/gm);
  };
  const expected = await sounds([await findGodot()], "x86_64");
  expect(expected.length).toBeGreaterThan(20);
  expect(await sounds(arm, "arm64")).toEqual(expected);
});
