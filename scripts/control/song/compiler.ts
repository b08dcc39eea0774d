// Turns sequences into the parts that a song's engine plays: see engine/song/protocol.ts.

import { Change, SOUND_PARAMETERS } from "../../engine/protocol";
import {
  GraphEntry,
  QueueTime,
  ScoreHeader,
  ScorePart,
  SongHeader,
  SongPart,
} from "../../engine/song/protocol";
import { type CompiledGraph, hasDelay, hasSamples } from "../../graph/compile";
import { changeOf, PARAMETERS } from "../../parameters/table";
import type { Composition } from "../../sequence/composition";
import {
  type EnginePort,
  idOf,
  type Part,
  type PortBuilder,
  SharedPart,
  type Words,
} from "../engine-port";
import { poolBytes, scoreBytes, takeBytes } from "./heap-size";
import { MixerValues } from "./mixer-values";
import { type TrackParts, trackParts } from "./track-parts";

/**
 * After an edit removes a graph with samples, it stays among the parts so that its notes can ring
 * out. This many are kept, and the notes of any others fade out.
 */
const MOST_RINGING_GRAPHS = 4;

/** A sequence that is playing or queued. */
export interface ScoreEntry {
  readonly composition: Composition;
  /** See `ScoreHeader.QueueId`. */
  readonly queueId: number;
  readonly time?: QueueTime;
  readonly keepsPosition?: boolean;
}

const CHANGES = new SharedPart(new Float64Array(SOUND_PARAMETERS).fill(Change.Smooth));
for (const parameter of PARAMETERS) CHANGES.words[parameter.index] = changeOf(parameter);

function scoreParts(
  { composition: song, queueId, time, keepsPosition }: ScoreEntry,
  tracks: readonly TrackParts[],
): Part[] {
  const header = new Float64Array(ScoreHeader.Words + tracks.length);
  header[ScoreHeader.QueueId] = queueId;
  header[ScoreHeader.EndBeat] = song.endBeat();
  header[ScoreHeader.LoopStartBeat] = song.usableLoopStart();
  header[ScoreHeader.LoopEndBeat] = song.endBeat(true);
  header[ScoreHeader.Loops] = Number(song.loop);
  header[ScoreHeader.MaxVoices] = song.maxVoices;
  header[ScoreHeader.QueueTime] = time ?? QueueTime.Bar;
  header[ScoreHeader.KeepsPosition] = Number(keepsPosition === true);
  header[ScoreHeader.Tracks] = tracks.length;
  const parts: Part[] = [];
  parts[ScorePart.Header] = header;
  parts[ScorePart.Tempos] = new Float64Array(song.tempos.pieces);
  parts[ScorePart.Bars] = new Float64Array(song.bars.pieces);
  parts[ScorePart.Markers] = Float64Array.from(song.markers, ({ beat }) => beat);
  parts[ScorePart.MixerValues] = MixerValues.of(song).part;
  for (const [index, track] of tracks.entries()) {
    header[ScoreHeader.Words + index] = parts.length;
    parts.push(...track.parts);
  }
  return parts;
}

/** Makes the parts for one engine, or for all playbacks of one stream. Unchanged tracks cost next to nothing. */
export class SongCompiler {
  /**
   * The graphs with samples that were in the latest parts, newest last. Their voices may still be
   * reading from the host.
   */
  private sampled: CompiledGraph[] = [];
  /** The graphs and sequences of the latest parts, held weakly, and the memory that they needed. */
  private last = { users: new WeakSet<object>(), count: 0, bytes: 0 };
  /** The memory for the tails of graphs and sequences that have been replaced. */
  private ringingBytes = 0;

  constructor(private readonly build: PortBuilder<EnginePort>) {}

  compile(entries: readonly ScoreEntry[], sampleRate: number): Part[] {
    // This first pass does the slow work and caches it. Another thread may edit a sequence
    // meanwhile, so the second pass gives the result.
    for (const entry of entries) this.tracksOf(entry);
    const tracks = entries.map((entry) => this.tracksOf(entry));
    const used = new Set(tracks.flat().flatMap(({ needs }) => needs.map(({ graph }) => graph)));
    const graphs = this.withRingingGraphs(used);
    const songs = entries.map(({ composition }) => composition);
    const bytes = songs.reduce(
      (sum, song, i) => sum + scoreBytes(song, sampleRate) + poolBytes(song, tracks[i], sampleRate),
      0,
    );
    const bytesOfTakes = takeBytes(tracks.flat(), sampleRate);
    this.noteUsers(new Set([...used, ...songs]), bytes);

    const header = new Float64Array(
      SongHeader.Words + entries.length + graphs.length * GraphEntry.Words,
    );
    header[SongHeader.IsSong] = 1;
    header[SongHeader.HeapBytes] = bytes + this.ringingBytes + bytesOfTakes;
    header[SongHeader.TakeBytes] = bytesOfTakes;
    header[SongHeader.HasDelay] = Number(bytesOfTakes > 0 || graphs.some(hasDelay));
    header[SongHeader.Scores] = entries.length;
    header[SongHeader.Graphs] = graphs.length;
    let parts: Part[] = [];
    parts[SongPart.Header] = header;
    parts[SongPart.Changes] = CHANGES;
    for (const [index, entry] of entries.entries()) {
      header[SongHeader.Words + index] = parts.length;
      parts = parts.concat(scoreParts(entry, tracks[index]));
    }
    describeGraphs(header.subarray(SongHeader.Words + entries.length), graphs, parts.length);
    return parts.concat(graphs);
  }

  /** Whether the latest parts have recordings or a SoundFont. */
  holdsSamples(): boolean {
    return this.sampled.length > 0;
  }

  /** Call this when nothing sounds, so that the next parts have samples and memory only for what they play. */
  forgetRingingGraphs(): void {
    this.sampled = [];
    this.ringingBytes = this.last.count = 0;
  }

  /** The longest that a note of this sequence sounds after its end. */
  tailSeconds(composition: Composition): number {
    return Math.max(
      0,
      ...this.tracksOf({ composition, queueId: 0 }).map((track) => track.tailSeconds),
    );
  }

  private tracksOf({ composition: song }: ScoreEntry): TrackParts[] {
    return [...song.tracks].map((track) => trackParts(song, track, this.build));
  }

  private noteUsers(users: ReadonlySet<object>, bytes: number): void {
    const { last } = this;
    const kept = [...users].filter((user) => last.users.has(user));
    if (kept.length < last.count) this.ringingBytes = Math.max(this.ringingBytes, last.bytes);
    this.last = { users: new WeakSet(users), count: users.size, bytes };
  }

  private withRingingGraphs(used: ReadonlySet<CompiledGraph>): CompiledGraph[] {
    const ringing = this.sampled.filter((graph) => !used.has(graph)).slice(-MOST_RINGING_GRAPHS);
    const graphs = [...ringing, ...used];
    this.sampled = graphs.filter(hasSamples);
    return graphs;
  }
}

function describeGraphs(table: Words, graphs: readonly CompiledGraph[], firstPart: number): void {
  let part = firstPart;
  for (const [index, graph] of graphs.entries()) {
    const at = index * GraphEntry.Words;
    table[at + GraphEntry.Id] = idOf(graph);
    table[at + GraphEntry.ProgramPart] = part;
    part += 1 + graph.recordings.length;
  }
}
