import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { filesUnder } from "../../tools/cache";
import { ADDON, ROOT } from "../../tools/paths";
import { complaints, runGodot } from "../../tools/project";
import { attempt, npmTool, run } from "../../tools/shell";
import { folderWith } from "../support/folders";
import { midiFile, off, on } from "../support/midi";
import { largestDifference } from "../support/sound";
import { compressedSoundFont } from "../support/soundfont";

const PROJECT = { "project.godot": "config_version=5\n" };
const FIXTURES = join(ROOT, "test/fixtures/format-1");
// What an enclosing `npm test` tells its script must not reach these other runs of npm.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_(local_)?prefix|INIT_CWD)/.test(name),
  ),
);
const npm = (cwd, ...values) =>
  run(["npm", ...values], { cwd, env, shell: process.platform === "win32" });

async function packed(folder) {
  const output = await npm(ROOT, "pack", "--silent", "--pack-destination", folder);
  return join(folder, output.trim().split("\n").at(-1));
}

/** A repository of the files as they are now, committed or not. */
async function repository(folder) {
  const clone = join(folder, "repository");
  const files = await run(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: ROOT,
  });
  for (const file of files.split("\0").filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(clone, file));
  }
  const git = (...values) =>
    run(["git", "-c", "user.name=Test", "-c", "user.email=test@example.com", ...values], {
      cwd: clone,
    });
  await git("init");
  await git("add", ".");
  await git("commit", "--message=Test");
  return `git+${pathToFileURL(clone)}`;
}

/** Installs the package into a new folder, and returns that. */
async function installed(source, later) {
  const home = folderWith({ "package.json": '{ "type": "module" }' }, later);
  await npm(home, "install", await source(folderWith({}, later, "timbrel-")));
  return home;
}

test("installed from a git URL, the package has the same files as from npm pack", async () => {
  const [cloned, fromPack] = [await installed(repository), await installed(packed)].map((home) => {
    const folder = join(home, "node_modules/timbrel");
    return filesUnder(folder).map((path) => [
      relative(folder, path),
      createHash("md5").update(readFileSync(path)).digest("hex"),
    ]);
  });
  expect(cloned.length).toBeGreaterThan(400);
  expect(cloned).toEqual(fromPack);
});

describe("installed from npm pack", () => {
  const cleanUps = [];
  let home;
  const timbrel = (...values) =>
    attempt(["npx", "--no-install", "--", "timbrel", ...values], {
      cwd: home,
      env,
      shell: process.platform === "win32",
    });
  const refusal = async (...values) => {
    const { status, output } = await timbrel(...values);
    expect(status).toBe(1);
    expect(output).not.toMatch(/\n\s+at /);
    return output;
  };

  beforeAll(async () => {
    home = await installed(packed, (cleanUp) => cleanUps.push(cleanUp));
  });
  afterAll(() => {
    for (const cleanUp of cleanUps) cleanUp();
  });

  test("install gives a project a working addon, and render what Godot bakes", async () => {
    const script = `extends SceneTree\nfunc _initialize():\n\tquit(load("res://addons/timbrel/presets/snare.tres").bake(48000).save_to_wav("res://baked.wav"))\n`;
    const project = folderWith({ ...PROJECT, "bake.gd": script });
    expect((await timbrel("install", project)).status).toBe(0);
    for (const values of [["--import"], ["-s", "bake.gd"]]) {
      const { status, output } = await runGodot(project, values);
      expect([status, complaints(output)]).toEqual([0, []]);
    }
    const out = join(project, "rendered.wav");
    expect(
      (await timbrel("render", join(project, "addons/timbrel/presets/snare.tres"), out)).status,
    ).toBe(0);
    const baked = readFileSync(join(project, "baked.wav")).subarray(44);
    expect(baked.length).toBeGreaterThan(40000);
    expect(readFileSync(out).subarray(-baked.length).equals(baked)).toBe(true);
  });

  test("in the game's own folder, the package's copy of the addon is not seen", async () => {
    const project = folderWith(PROJECT);
    cpSync(join(home, "node_modules"), join(project, "node_modules"), { recursive: true });
    await timbrel("install", project);
    const { status, output } = await runGodot(project, ["--import"]);
    expect([status, complaints(output)]).toEqual([0, []]);
  });

  test("install updates its own files, and leaves the user's", async () => {
    const project = folderWith({ ...PROJECT, "addons/timbrel/presets/mine.tres": "mine" });
    const [mine, coin] = ["mine", "coin"].map((name) =>
      join(project, `addons/timbrel/presets/${name}.tres`),
    );
    for (let round = 0; round < 2; round++)
      expect((await timbrel("install", project)).status).toBe(0);
    appendFileSync(coin, "pan = 1.0\n");
    expect(await refusal("install", project)).toMatch(/coin\.tres.*--force/s);
    expect(readFileSync(coin, "utf8")).toContain("pan = 1.0");
    expect((await timbrel("install", project, "--force")).status).toBe(0);
    expect(readFileSync(coin)).toEqual(readFileSync(join(ADDON, "presets/coin.tres")));
    expect(readFileSync(mine, "utf8")).toBe("mine");
  });

  test("render plays a song on the SoundFont that --bank names", async () => {
    const folder = folderWith({
      "song.mid": midiFile([[on(0, 69, 127), off(96, 69)]]),
      "small.sf3": compressedSoundFont(),
    });
    const [song, bank, out] = ["song.mid", "small.sf3", "out.wav"].map((name) =>
      join(folder, name),
    );
    expect((await timbrel("render", song, out)).status).toBe(0);
    const plain = readFileSync(out);
    expect((await timbrel("render", song, out, "--bank", bank)).status).toBe(0);
    expect(readFileSync(out).equals(plain)).toBe(false);
    expect(await refusal("render", song, out, "--bank", song)).toContain("song.mid");
  });

  test("render overwrites only what it wrote", async () => {
    const folder = folderWith({ "theirs.wav": "precious" });
    for (const preset of ["coin", "natural/violin"])
      expect((await timbrel("render", preset, join(folder, "ours.wav"))).status).toBe(0);
    expect(await refusal("render", "coin", join(folder, "theirs.wav"))).toContain("--force");
    expect(readFileSync(join(folder, "theirs.wav"), "utf8")).toBe("precious");
  });

  test("render takes a MIDI file, with progress, and a saved sequence", async () => {
    const folder = folderWith({
      ...PROJECT,
      "cut.MID": "MThd",
      "sequence.tres": readFileSync(join(ROOT, "test/fixtures/sequence-1/sequence.tres")),
    });
    const out = join(folder, "out.wav");
    const { output } = await timbrel(
      "render",
      join(ROOT, "addons/timbrel/songs/lantern_walk.mid"),
      out,
    );
    expect(output).toMatch(/Rendering: 50%.*Wrote .*: (3[789]|4[0-4])\.\d+ s/s);
    expect(await refusal("render", join(folder, "cut.MID"), out)).toContain("header is incomplete");
    await timbrel("install", folder);
    await timbrel("render", join(folder, "sequence.tres"), out, "--sample-rate", "8000");
    const kept = readFileSync(join(ROOT, "test/fixtures/sequence-1/sequence.s16"));
    const [before, now] = [kept, readFileSync(out).subarray(-kept.length)].map(
      (bytes) => new Int16Array(new Uint8Array(bytes).buffer),
    );
    expect(largestDifference(before, now)).toBeLessThan(8);
  });

  const SOURCES = {
    "zap.sound.ts": `import { Graph } from "timbrel";
import { hertz } from "./parts/pitch";
const graph = new Graph();
const tone = graph.code((rate) => {
  let phase: number = 0;
  return (hz) => Math.sin(2 * Math.PI * (phase += hz / rate));
}, [graph.line("hz", 100)]);
graph.output(graph.multiply(tone, graph.gate()));
export default { graph, "lines/hz": hertz, duration: 0.25, loop: true };`,
    "parts/pitch.ts": "export const hertz = 300;",
    "chord.sound.ts":
      'import { coin } from "timbrel/presets";\nexport default { ...coin, arpeggio: [0, 4], waveform: 2, legato: true };',
    "half.sound.ts": `import { Effect, Graph } from "timbrel";
const graph = new Graph();
graph.output(graph.input());
export default new Effect({ graph, mix: 0.5 });`,
    "music/tune.sound.ts": `import { Sequence } from "timbrel";
import { natural } from "timbrel/presets";
const song = new Sequence();
song.bpm = 90;
song.loop = true;
song.addPattern(song.addTrack(natural.flute, 'The "lead"'), 0, "C4 E4 G4", 1);
song.setTrackProgram(song.addTrack(), 5);
song.addMarker(1, "verse");
export default song;`,
  };

  test("build makes patches, effects and sequences that Godot opens", async () => {
    const script = `extends SceneTree
func _initialize():
\tvar zap = load("res://zap.tres")
\tvar tune = load("res://music/tune.tres")
\tvar chord = load("res://chord.tres")
\tprint(JSON.stringify([zap.get("lines/hz"), zap.loop, zap.get_length(), load("res://half.tres").mix, Array(chord.arpeggio), chord.waveform, chord.legato,
\t\ttune.bpm, tune.loop, tune.get_track_name(0), tune.get_notes(0).size(), tune.get_track_program(1), tune.get_markers()[0].text, tune.get_track_patch(0).graph != null]))
\tquit()
`;
    const [, example] = /```ts\n(.*?)```/s.exec(readFileSync(join(ROOT, "README.md"), "utf8"));
    const project = folderWith({
      ...PROJECT,
      ...SOURCES,
      "growl.sound.ts": example,
      "check.gd": script,
    });
    await timbrel("install", project);
    expect((await timbrel("build", project)).output).toContain("5 of 5");
    await runGodot(project, ["--import"]);
    const { output } = await runGodot(project, ["-s", "check.gd"]);
    expect(complaints(output)).toEqual([]);
    const values = [
      300,
      true,
      0.25,
      0.5,
      [0, 4],
      2,
      true,
      90,
      true,
      'The "lead"',
      3,
      5,
      "verse",
      true,
    ];
    expect(JSON.parse(/^\[.*/m.exec(output)[0])).toEqual(values);
  });

  test("build points into the user's file, and overwrites only what it wrote", async () => {
    const folder = folderWith({
      "a.sound.ts": 'import { Graph } from "timbrel";\n\nnew Graph().cos("loud" as never);',
      "b.sound.ts": "\nexport default {;",
      "c.sound.ts": "export default { frequncy: 1 };",
      "d.sound.ts": "export default { frequency: 100 };",
      "e.sound.ts": "export default {};",
      "e.tres": "mine",
    });
    const output = await refusal("build", folder);
    for (const message of [
      /a\.sound\.ts:3:\d+: cycles/,
      /b\.sound\.ts:2:17/,
      /c\.sound\.ts: .*"frequency"\?/,
      /e\.tres.*--force/,
    ])
      expect(output).toMatch(message);
    appendFileSync(join(folder, "d.tres"), "pan = 1.0\n");
    expect(await refusal("build", folder)).toMatch(/d\.tres.*--force/);
    expect(readFileSync(join(folder, "e.tres"), "utf8")).toBe("mine");
  });

  test("build --watch follows an imported file, and outlives a mistake", async () => {
    const folder = folderWith(SOURCES);
    const watcher = spawn(process.execPath, [
      join(home, "node_modules/timbrel/lib/cli.js"),
      "build",
      folder,
      "--watch",
    ]);
    onTestFinished(() => void watcher.kill());
    let errors = "";
    watcher.stderr.on("data", (data) => (errors += data));
    const soon = (read) => expect.poll(read, { timeout: 20000 });
    const built = () => readFileSync(join(folder, "zap.tres"), "utf8");
    await soon(built).toContain("lines/hz = 300.0");
    writeFileSync(join(folder, "parts/pitch.ts"), "export const hertz = ;");
    await soon(() => errors).toContain("pitch.ts:1:22");
    writeFileSync(join(folder, "parts/pitch.ts"), "export const hertz = 500;");
    await soon(built).toContain("lines/hz = 500.0");
  });

  test("there is help, and mistakes get clear errors", async () => {
    expect((await timbrel("--help")).output).toContain("timbrel render");
    for (const command of ["install", "build", "render"])
      expect((await timbrel(command, "--help")).output).toContain(`Usage: timbrel ${command}`);
    expect(await refusal("play")).toContain('no command "play"');
    expect(await refusal("install", home)).toContain("no project.godot");
    expect(await refusal("render", "natural/vilin", "out.wav")).toMatch(/is natural\/violin\.$/m);
    expect(await refusal("render", "coin")).toContain("Usage");
    expect(await refusal("render", "nothing.tres", "out.wav")).toContain("no file nothing.tres");
    expect(await refusal("render", "package.json", "out.wav")).toContain("not a Godot resource");
    expect(await refusal("render", join(FIXTURES, "graph.tres"), "out.wav")).toContain(
      "Expected SynthPatch",
    );
    expect(await refusal("render", "coin", "out.wav", "--sample-rate", "fast")).toContain('"fast"');
    expect(existsSync(join(home, "out.wav"))).toBe(false);
  });

  test.each(
    [...readFileSync(join(ROOT, "docs/node.md"), "utf8").matchAll(/```ts\n(.*?)```/gs)].map(
      ([, code]) => [/"(\w+\.wav)"/.exec(code)[1], code],
    ),
  )("the docs' example for %s type-checks and runs", async (file, example) => {
    writeFileSync(
      join(home, "example.ts"),
      `${example}\n// @ts-expect-error\nconst wrong = () => encodeWav("loud");\n`,
    );
    const options = [
      "--strict",
      "--module",
      "nodenext",
      "--types",
      "node",
      "--typeRoots",
      join(ROOT, "node_modules/@types"),
    ];
    await run([...npmTool("typescript/bin/tsc"), ...options, "example.ts"], { cwd: home });
    await run([process.execPath, "example.js"], { cwd: home });
    expect(readFileSync(join(home, file)).length).toBeGreaterThan(48000);
  });
});
