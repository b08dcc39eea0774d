// The released presets, today and as they were released.

import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { ROOT } from "../tools/paths";
import { decibels } from "../tools/spectrum";
import { median } from "../tools/statistics";
import { type Contender, interleave } from "./interleave";
import { releasedVersion, type Version, versionIn } from "./released";
import { atLeast, atMost, figure, type Row } from "./table";
import { RATE } from "./voices";

const ROUNDS = 3;
const CHORD_VOICES = 64;
const [C2, C6] = [36, 84];
/** Each round renders this many seconds of one voice. */
const WORK_SECONDS = 20;

/** Plays the preset's note again each time that it has ended. */
async function player(version: Version, file: string, voices: number): Promise<Contender> {
  const harness = await version.buildHarness("replay", version.hostTarget());
  const preset = version.readPatch(join(version.presetFolder, file));
  const { duration = 0.25, amplitude = 0.5, ...patch } = preset;
  const seconds = (version.renderPatch(preset).length / 2 + 1) / RATE;
  const rounds = Math.ceil(WORK_SECONDS / voices / seconds);
  const synth = new version.RecordedSynth(
    { ...patch, amplitude: amplitude / Math.sqrt(voices) / (voices > 1 ? 4 : 1) },
    { maxVoices: voices > 1 ? voices : undefined },
  );
  for (let round = 0; round < rounds; round++) {
    if (voices === 1) synth.trigger(duration, 1, round * seconds);
    for (let voice = 0; voices > 1 && voice < voices; voice++)
      synth.playNote(C2 + ((C6 - C2) * voice) / (voices - 1), duration, 1, round * seconds);
  }
  const frames = Math.round(rounds * seconds * RATE);
  synth.renderOnReplay(frames);
  return async () => ((await synth.replay([harness], false)).seconds * 1e9) / (frames * voices);
}

function differenceDecibels(versions: Version[], file: string): number {
  const [a, b] = versions.map((each) =>
    each.renderPatch(each.readPatch(join(each.presetFolder, file))),
  );
  let [error, energy] = [0, 0];
  for (let i = 0; i < Math.max(a.length, b.length); i++) {
    error += ((a[i] ?? 0) - (b[i] ?? 0)) ** 2;
    energy += (a[i] ?? 0) ** 2;
  }
  return decibels(Math.sqrt(error / energy));
}

interface Figures {
  readonly name: string;
  readonly chordNs: number;
  readonly chordGain: number;
  readonly singleNs: number;
  readonly singleGain: number;
  readonly difference: number;
}

async function measure(released: Version, today: Version, file: string): Promise<Figures> {
  const [oldChord, chord, oldSingle, single] = await interleave(
    [
      await player(released, file, CHORD_VOICES),
      await player(today, file, CHORD_VOICES),
      await player(released, file, 1),
      await player(today, file, 1),
    ],
    ROUNDS,
  );
  return {
    name: basename(file, ".tres"),
    chordNs: chord.nanoseconds,
    chordGain: oldChord.over(chord),
    singleNs: single.nanoseconds,
    singleGain: oldSingle.over(single),
    difference: differenceDecibels([released, today], file),
  };
}

export async function presetRows(): Promise<Row[]> {
  const [released, today] = [await releasedVersion(), await versionIn(ROOT)];
  const all: Figures[] = [];
  for (const file of readdirSync(released.presetFolder).filter((name) => name.endsWith(".tres")))
    all.push(await measure(released, today, file));
  const column = (key: Exclude<keyof Figures, "name">): number[] => all.map((each) => each[key]);
  return [
    ...all.map(
      (each): Row => [
        `${each.name}: among 64; alone`,
        `${figure(each.chordNs, " ns")}, ${figure(each.chordGain, "×")}; ${figure(each.singleNs, " ns")}, ${figure(each.singleGain, "×")}; ` +
          `off by ${figure(each.difference, " dB")}`,
        "",
      ],
    ),
    [
      "The median preset: among 64; alone",
      `${figure(median(column("chordNs")), " ns")}; ${figure(median(column("singleNs")), " ns")}`,
      "",
    ],
    atLeast("Speed over released among 64, median", median(column("chordGain")), 1.3, "×"),
    ["The least gain among 64", figure(Math.min(...column("chordGain")), "×"), ""],
    ["Speed over released alone, median", figure(median(column("singleGain")), "×"), ""],
    atMost("Difference from released, worst preset", Math.max(...column("difference")), -60, " dB"),
  ];
}
