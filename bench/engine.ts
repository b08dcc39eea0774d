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
const TURNS = 31;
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
  const [plain, chord, full, faustTimes, pdTimes] = times;
  // Each turn's time is set against the plain voice's in that turn.
  const against = (
    work: string,
    turns: number[],
    target: string,
    isMet: (ratio: number) => boolean,
  ): Row => {
    const ratio = median(turns.map((time, turn) => time / plain[turn]));
    return [
      work,
      `${figure(median(turns), " ns")}, ${figure(ratio, "×")} the plain voice`,
      target,
      isMet(ratio),
    ];
  };
  const peer = (name: string, turns: number[], missing: string): Row =>
    turns.length === 0
      ? [`The same in ${name}`, `${missing} is not installed`, ""]
      : against(`The same in ${name}`, turns, "over 1×", (ratio) => ratio > 1);
  return [
    ["Plain voice, engine alone", figure(median(plain), " ns a frame"), ""],
    peer("Faust", faustTimes, "faust, or g++,"),
    peer("Pure Data", pdTimes, "puredata-core"),
    against("Each of 64 plain voices", chord, "0.7×", (ratio) => ratio <= 0.7),
    against("With FM, both envelopes and LFO", full, "4×", (ratio) => ratio <= 4),
  ];
}
