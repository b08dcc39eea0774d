// Whole pieces: the songs of OpenMSX beside FluidSynth, and a very long file.

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { renderSequence, Sequence } from "../scripts/control/offline-sequence";
import { DRUMS } from "../scripts/engine/song/protocol";
import { encodeMidi, readMidi } from "../scripts/formats/sequence-file";
import { missingFluidSynth, playInFluidSynth, SONGS } from "./fluidsynth";
import { type Figures, measure } from "./godot";
import { likeness } from "./likeness";
import { atLeast, atMost, figure, median, type Row } from "./table";
import { takeTurns } from "./turns";
import { RATE } from "./voices";

const TURNS = 3;
const LONG_NOTES = 30000;
/** Piano, organ, guitar, bass, strings, trumpet, flute and drums. */
const BAND = [0, 16, 25, 33, 48, 56, 73, DRUMS];

function songFiles(): string[] {
  return readdirSync(SONGS).filter((file) => file.endsWith(".mid"));
}

export async function songRows(): Promise<Row[]> {
  const missing = missingFluidSynth("Songs", SONGS);
  if (missing) return missing;
  const songs = [];
  for (const file of songFiles()) {
    const path = join(SONGS, file);
    const song = readMidi(path);
    const songSeconds = song.beatToSeconds(song.endBeat());
    const perFrame = (seconds: number): number => (seconds * 1e9) / (songSeconds * RATE);
    const results = await takeTurns(
      [
        async () => perFrame((await measure("song", { argument: path })).seconds),
        async () =>
          perFrame((await playInFluidSynth(readFileSync(path), { keepsSamples: false })).seconds),
      ],
      TURNS,
    );
    const [load, peerLoad] = results.map(({ nanoseconds }) => (nanoseconds * RATE) / 1e9);
    songs.push({ ours: load * songSeconds, peer: peerLoad * songSeconds, load });
  }
  const total =
    songs.reduce((sum, { peer }) => sum + peer, 0) / songs.reduce((sum, { ours }) => sum + ours, 0);
  const loads = songs.map(({ load }) => 100 * load);
  return [
    atLeast(`Speed over FluidSynth, ${songs.length} songs together`, total, 2, "×"),
    [
      "The same for the worst song",
      figure(Math.min(...songs.map(({ ours, peer }) => peer / ours)), "×"),
      "",
    ],
    [
      "Share of a core: the median song; the busiest",
      `${figure(median(loads), "%")}; ${figure(Math.max(...loads), "%")}`,
      "",
    ],
  ];
}

export async function likenessRows(): Promise<Row[]> {
  const missing = missingFluidSynth("Likeness to FluidSynth", SONGS);
  if (missing) return missing;
  const songs = [];
  for (const file of songFiles()) {
    const pairs = renderSequence(
      Object.assign(readMidi(join(SONGS, file)), { reverb: 0, chorus: 0 }),
      RATE,
    );
    const peer = await playInFluidSynth(readFileSync(join(SONGS, file)));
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

async function measureLong(notes: number): Promise<Figures> {
  const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
  writeFileSync(join(folder, "long.mid"), encodeMidi(longSong(notes)));
  return measure("long_song", { argument: join(folder, "long.mid") }).finally(() =>
    rmSync(folder, { recursive: true }),
  );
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
