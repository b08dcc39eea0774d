// Whole pieces: the songs of OpenMSX beside FluidSynth, and a very long file.

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { renderSequence, Sequence } from "../scripts/control/offline-sequence";
import { DRUMS } from "../scripts/engine/song/protocol";
import { encodeMidi, readMidi } from "../scripts/formats/sequence-file";
import { median } from "../tools/statistics";
import { FLUID_R3, missingFluidSynth, playInFluidSynth, SONGS, SOUNDFONT } from "./fluidsynth";
import { type Figures, measure, measureInEditor } from "./godot";
import { likeness } from "./likeness";
import { atLeast, atMost, figure, type Row } from "./table";
import { RATE } from "./voices";

const ROUNDS = 3;
const FRAME_MILLISECONDS = 16;
const LONG_NOTES = 30000;
/** These programs are piano, organ, guitar, bass, strings, trumpet, flute and drums. */
const BAND = [0, 16, 25, 33, 48, 56, 73, DRUMS];

function songFiles(): string[] {
  return readdirSync(SONGS).filter((file) => file.endsWith(".mid"));
}

interface Race {
  readonly title: string;
  /**
   * The SoundFont that Timbrel plays, or "" for the natural bank. FluidSynth always plays TimGM6mb.
   */
  readonly soundfont: string;
  readonly effects: boolean;
  readonly targets: readonly [together: number, worst: number];
}

const RACES: readonly Race[] = [
  { title: "The natural bank with effects", soundfont: "", effects: true, targets: [2.5, 1.5] },
  { title: "TimGM6mb in both, dry", soundfont: SOUNDFONT, effects: false, targets: [2, 1.5] },
];

/** The processor time that FluidSynth takes for each song, less what it takes for an empty one. */
async function peerSeconds(paths: readonly string[], hasEffects: boolean): Promise<number[]> {
  const secondsFor = async (midi: Uint8Array): Promise<number> =>
    (await playInFluidSynth(midi, { keepsSamples: false, hasEffects })).seconds;
  const [starts, songs]: number[][] = [[], []];
  for (const path of paths) {
    starts.push(await secondsFor(encodeMidi(new Sequence())));
    songs.push(await secondsFor(readFileSync(path)));
  }
  return songs.map((seconds) => seconds - median(starts));
}

async function raceRows({ title, soundfont, effects, targets }: Race): Promise<Row[]> {
  const paths = songFiles().map((file) => join(SONGS, file));
  const rounds: { ours: Figures; peer: number[] }[] = [];
  for (let round = 0; round < ROUNDS; round++)
    rounds.push({
      ours: await measure("song", { argument: JSON.stringify({ paths, soundfont, effects }) }),
      peer: await peerSeconds(paths, effects),
    });
  const songs = paths.map((path, i) => {
    const song = readMidi(path);
    const seconds = median(rounds.map(({ ours }) => ours[path]));
    return {
      seconds,
      peer: median(rounds.map(({ peer }) => peer[i])),
      percent: (100 * seconds) / song.beatToSeconds(song.endBeat()),
      loadMilliseconds: median(rounds.map(({ ours }) => ours[`${path} load_ms`])),
      startMilliseconds: median(rounds.map(({ ours }) => ours[`${path} start_ms`])),
      worstPercent: 100 * median(rounds.map(({ ours }) => ours[`${path} worst_block`])),
    };
  });
  const all = (name: keyof (typeof songs)[0]): number[] => songs.map((song) => song[name]);
  const [ours, peer] = [all("seconds"), all("peer")].map((each) => each.reduce((a, b) => a + b));
  return [
    atLeast(
      `${title}: speed over FluidSynth, ${songs.length} songs together`,
      peer / ours,
      targets[0],
      "×",
    ),
    atLeast(
      "The same for the worst song",
      Math.min(...songs.map((song) => song.peer / song.seconds)),
      targets[1],
      "×",
    ),
    [
      "Share of a core: the median song; the busiest",
      `${figure(median(all("percent")), "%")}; ${figure(Math.max(...all("percent")), "%")}`,
      "",
    ],
    ["The slowest load", figure(Math.max(...all("loadMilliseconds")), " ms"), ""],
    atMost("The slowest first start", Math.max(...all("startMilliseconds")), 20, " ms"),
    atMost(
      "The worst block of 512 frames, over its length",
      Math.max(...all("worstPercent")),
      10,
      "%",
    ),
  ];
}

export async function songRows(): Promise<Row[]> {
  const missing = missingFluidSynth("Songs", SONGS);
  if (missing) return missing;
  const rows: Row[] = [];
  for (const race of RACES) rows.push(...(await raceRows(race)));
  return rows;
}

export async function likenessRows(): Promise<Row[]> {
  const missing = missingFluidSynth("Likeness to FluidSynth", SONGS, FLUID_R3);
  if (missing) return missing;
  const songs = [];
  for (const file of songFiles()) {
    const pairs = renderSequence(
      Object.assign(readMidi(join(SONGS, file)), { reverb: 0, chorus: 0 }),
      RATE,
    );
    const peer = await playInFluidSynth(readFileSync(join(SONGS, file)), { soundFont: FLUID_R3 });
    songs.push({
      name: basename(file, ".mid"),
      peak: pairs.reduce((peak, x) => Math.max(peak, Math.abs(x)), 0),
      ...likeness(pairs, peer.pairs),
    });
  }
  return [
    ...songs.map(
      ({ name, chroma, onsets, peak }): Row => [
        `${name}: chroma; onsets; peak`,
        [chroma, onsets, peak].map((x) => x.toFixed(2)).join("; "),
        "",
      ],
    ),
    atLeast(
      "Chroma's correlation, worst song",
      Math.min(...songs.map(({ chroma }) => chroma)),
      0.7,
      "",
    ),
    atLeast(
      "Onset strength's correlation, worst song",
      Math.min(...songs.map(({ onsets }) => onsets)),
      0.7,
      "",
    ),
    atMost(
      "The highest peak, where 1 meets the limiter",
      Math.max(...songs.map(({ peak }) => peak)),
      0.99,
      "",
    ),
  ];
}

/** Eight tracks of quavers and semiquavers: 48 notes a second. */
function longSong(notes: number): Sequence {
  const song = new Sequence();
  for (const [track, program] of BAND.entries()) {
    Object.assign(song.track(song.addTrack()), { program, reverb: 0.3 });
    const beats = track % 2 ? 0.25 : 0.5;
    for (let step = 0; step * beats < notes / 24; step++)
      song.addNote(
        track,
        step * beats,
        36 + ((7 * step + 5 * track) % 36),
        0.9 * beats,
        0.5 + (step % 5) / 10,
      );
  }
  return song;
}

async function withLongFile(
  notes: number,
  use: (path: string) => Promise<Figures>,
): Promise<Figures> {
  const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
  writeFileSync(join(folder, "long.mid"), encodeMidi(longSong(notes)));
  return use(join(folder, "long.mid")).finally(() => rmSync(folder, { recursive: true }));
}

function measureLong(notes: number): Promise<Figures> {
  return withLongFile(notes, (argument) => measure("long_song", { argument }));
}

export async function editorRows(): Promise<Row[]> {
  const times = await withLongFile(LONG_NOTES, measureInEditor);
  return [
    atMost("An edit of a graph of 200 signals", times.graph_ms, 20, " ms"),
    atMost(
      `Scrolling a song of ${LONG_NOTES} notes while it plays`,
      times.near_scroll_ms,
      FRAME_MILLISECONDS,
      " ms",
    ),
    atMost("Adding a note to it", times.near_edit_ms, FRAME_MILLISECONDS, " ms"),
    atMost("Scrolling with all of it in view", times.whole_scroll_ms, FRAME_MILLISECONDS, " ms"),
    atMost("Adding a note in that view", times.whole_edit_ms, FRAME_MILLISECONDS, " ms"),
  ];
}

export async function longSongRows(): Promise<Row[]> {
  const [long, longer] = [await measureLong(LONG_NOTES), await measureLong(10 * LONG_NOTES)];
  const growth = ["load_ms", "start_ms", "seek_ms", "megabytes"].map(
    (name) => longer[name] / long[name],
  );
  return [
    atMost(`A file of ${LONG_NOTES} notes: loading`, long.load_ms, 500, " ms"),
    atMost("Starting it in a player", long.start_ms, 2, " ms"),
    atMost("Starting it again", long.restart_ms, 2, " ms"),
    atMost("Starting it in a sequencer", long.sequencer_ms, 2, " ms"),
    atMost("Its worst seek", long.seek_ms, 2, " ms"),
    atMost("The same with an echo on every track", long.echo_seek_ms, 2, " ms"),
    atMost("Adding a note while it plays", long.edit_ms, 2, " ms"),
    atMost("A tweened track volume, each frame", long.tween_ms, 0.05, " ms"),
    atMost("The same for each of eight", long.tweens_ms, 0.05, " ms"),
    atMost("Its memory", long.megabytes, 16, " MB"),
    [
      "Ten times the notes: load, start, seek, memory",
      growth.map((each) => figure(each, "×")).join(", "),
      "about 10×",
      Math.max(...growth) <= 11,
    ],
  ];
}
