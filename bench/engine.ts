// The compiled engine alone, and its peers. All take turns, so that they share the machine's moods.

import { mkdirSync } from "node:fs";
import { join } from "node:path";
import type { Patch } from "../scripts/patch/offline";
import { buildHarness } from "../tools/build/harness";
import { hostTarget } from "../tools/build/targets";
import { BUILD, ROOT } from "../tools/paths";
import { findOnPath, run } from "../tools/shell";
import { figure, median, type Row } from "./table";
import { FULL, PLAIN, playing, RATE } from "./voices";

const PEERS = join(ROOT, "bench", "peers");
const TURNS = 15;
/** As in voice.pd. */
const SECONDS = 100;

/** Gives nanoseconds for each frame of each voice. */
type Contender = () => Promise<number>;

function timbrel(harness: string, patch: Patch, seconds: number, voices: number): Contender {
  const synth = playing(patch, seconds, voices);
  return async () =>
    ((await synth.replay([harness], false)).seconds * 1e9) / (seconds * RATE * voices);
}

async function faust(): Promise<Contender | undefined> {
  if (!findOnPath("faust") || !findOnPath("g++")) return undefined;
  const folder = join(BUILD, "faust");
  mkdirSync(folder, { recursive: true });
  await run(["faust", join(PEERS, "voice.dsp"), "-o", "voice.h"], { cwd: folder });
  await run(["g++", "-O3", "-I.", join(PEERS, "faust-main.cpp"), "-o", "voice"], { cwd: folder });
  return async () =>
    (Number(await run([join(folder, "voice"), `${SECONDS}`])) * 1e9) / (SECONDS * RATE);
}

function pureData(): Contender | undefined {
  if (!findOnPath("pd")) return undefined;
  return async () => {
    const output = await run([
      "pd",
      "-batch",
      "-nogui",
      "-noprefs",
      "-r",
      `${RATE}`,
      join(PEERS, "voice.pd"),
    ]);
    return (Number(/milliseconds: (\S+)/.exec(output)?.[1]) * 1e6) / (SECONDS * RATE);
  };
}

export async function engineRows(): Promise<Row[]> {
  const harness = await buildHarness("replay", hostTarget());
  const contenders = [
    timbrel(harness, PLAIN, SECONDS, 1),
    timbrel(harness, PLAIN, 2, 64),
    timbrel(harness, FULL, SECONDS / 4, 1),
    await faust(),
    pureData(),
  ];
  const times: number[][] = contenders.map(() => []);
  for (let turn = 0; turn < TURNS; turn++) {
    for (const [index, contender] of contenders.entries())
      if (contender) times[index].push(await contender());
  }
  const [plain, chord, full, faustTime, pdTime] = times.map(median);
  const relative = (time: number): string =>
    `${figure(time, " ns")}, ${figure(time / plain, "×")} the plain voice`;
  const peer = (name: string, time: number | undefined, missing: string): Row =>
    time === undefined
      ? [`The same in ${name}`, `${missing} is not installed`, ""]
      : [`The same in ${name}`, relative(time), "slower than Timbrel", time > plain];
  return [
    ["Plain voice, engine alone", figure(plain, " ns a frame"), ""],
    peer("Faust", faustTime, "faust, or g++,"),
    peer("Pure Data", pdTime, "puredata-core"),
    ["Each of 64 plain voices", relative(chord), "0.7×", chord <= 0.7 * plain],
    ["With FM, both envelopes and LFO", relative(full), "4×", full <= 4 * plain],
  ];
}
