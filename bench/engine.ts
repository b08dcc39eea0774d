// The compiled engine alone, and its peers.

import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Patch } from "../scripts/control/offline";
import { buildHarness } from "../tools/build/harness";
import { hostTarget } from "../tools/build/targets";
import { BUILD, ROOT } from "../tools/paths";
import { findOnPath, run } from "../tools/shell";
import { measure } from "./godot";
import { type Contender, interleave } from "./interleave";
import { atLeast, atMost, figure, type Row } from "./table";
import { FULL, PLAIN, playing, RATE, SWEPT } from "./voices";

const PEERS = join(ROOT, "bench", "peers");
const ROUNDS = 21;
/** The Pure Data patches render for this long too. */
const SECONDS = 100;

async function timbrel(patch: Patch, seconds = SECONDS, voices = 1): Promise<Contender> {
  const harness = await buildHarness("replay", hostTarget());
  const synth = playing(patch, seconds, voices);
  return async () =>
    ((await synth.replay([harness], false)).seconds * 1e9) / (seconds * RATE * voices);
}

async function faust(voice: string): Promise<Contender> {
  const folder = join(BUILD, "faust", voice);
  mkdirSync(folder, { recursive: true });
  await run(["faust", join(PEERS, `${voice}.dsp`), "-o", "voice.h"], { cwd: folder });
  await run(["g++", "-O3", "-I.", join(PEERS, "faust-main.cpp"), "-o", "voice"], { cwd: folder });
  return async () =>
    (Number(await run([join(folder, "voice"), `${SECONDS}`])) * 1e9) / (SECONDS * RATE);
}

async function pureData(voice: string): Promise<Contender> {
  const command = [
    "pd",
    "-batch",
    "-nogui",
    "-noprefs",
    "-r",
    `${RATE}`,
    join(PEERS, `${voice}.pd`),
  ];
  return async () =>
    (Number(/milliseconds: (\S+)/.exec(await run(command))?.[1]) * 1e6) / (SECONDS * RATE);
}

const PEER_PROGRAMS = [
  { name: "Faust", needs: ["faust", "g++"], make: faust, plainTarget: 1.5 },
  { name: "Pure Data", needs: ["pd"], make: pureData, plainTarget: 1.25 },
];

async function peerRows(voice: "plain" | "swept", patch: Patch): Promise<Row[]> {
  const rows: Row[] = [];
  for (const { name, needs, make, plainTarget } of PEER_PROGRAMS) {
    if (!needs.every(findOnPath)) {
      rows.push([`The ${voice} voice in ${name}`, `needs ${needs.join(" and ")}`, ""]);
      continue;
    }
    const [ours, theirs] = await interleave([await timbrel(patch), await make(voice)], ROUNDS);
    const times = [theirs, ours].map((each) => figure(each.nanoseconds, " ns")).join(" against ");
    const work = `The ${voice} voice in ${name}, ${times}`;
    rows.push(atLeast(work, theirs.over(ours), voice === "plain" ? plainTarget : 1, "×"));
  }
  return rows;
}

export async function codeRows(): Promise<Row[]> {
  const page = readFileSync(join(ROOT, "docs", "code.md"), "utf8");
  const [, source] = /\*\*A ladder filter.*?```js\n(.*?)```/s.exec(page) ?? [];
  const times = await measure("code", { argument: encodeURIComponent(source) });
  const compared = `${figure(times.timbrel, " ns")} against ${figure(times.gdscript, " ns")}`;
  const hasFaust = PEER_PROGRAMS[0].needs.every(findOnPath);
  const [compiled] = hasFaust ? await interleave([await faust("ladder")], ROUNDS) : [];
  return [
    atLeast(
      `A ladder filter as \`code\` over typed GDScript, ${compared}`,
      times.gdscript / times.timbrel,
      3,
      "×",
    ),
    [
      "The same in Faust",
      compiled ? figure(compiled.nanoseconds, " ns a frame") : "needs faust and g++",
      "",
    ],
  ];
}

export async function engineRows(): Promise<Row[]> {
  const voices: [string, Contender][] = [
    ["Plain voice, engine alone", await timbrel(PLAIN)],
    ["Each of 64 plain voices", await timbrel(PLAIN, 2, 64)],
    ["With a swept filter", await timbrel(SWEPT)],
    [
      "The same with seven sawtooths in unison",
      await timbrel({ ...SWEPT, unison: 7 }, SECONDS / 2),
    ],
    ["With FM, both envelopes and LFO", await timbrel(FULL, SECONDS / 4)],
  ];
  const results = await interleave(
    voices.map(([, contender]) => contender),
    ROUNDS,
  );
  return [
    ...results.map(
      (each, index): Row => [voices[index][0], figure(each.nanoseconds, " ns a frame"), ""],
    ),
    atMost("Seven sawtooths over one", results[3].over(results[2]), 3, "×"),
    ...(await peerRows("plain", PLAIN)),
    ...(await peerRows("swept", SWEPT)),
  ];
}
