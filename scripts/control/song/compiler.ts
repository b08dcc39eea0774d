// Turns sequences into the parts that a song's engine plays: see engine/song/protocol.ts.

import { CHORUS_SECONDS, Change, REVERB_SECONDS, SOUND_PARAMETERS } from "../../engine/protocol";
import {
  CHANNEL_BYTES,
  GraphEntry,
  LANE_BYTES,
  MAX_MIXERS,
  MAX_TRACKS,
  MIXER_BYTES,
  QueueTime,
  ScoreHeader,
  ScorePart,
  SongHeader,
  SongPart,
  SPARE_VOICES,
  TAKE_BYTES,
  TAKE_LAYERS,
  TAKE_MARGIN_SECONDS,
  TAKES_PER_LAYER,
} from "../../engine/song/protocol";
import { type CompiledGraph, hasDelay, hasSamples } from "../../graph/compile";
import { changeOf, PARAMETERS } from "../../parameters/table";
import type { Composition } from "../../sequence/composition";
import {
  type EnginePort,
  type Part,
  type PortBuilder,
  SharedPart,
  type Words,
} from "../engine-port";
import { delayBytes, sizeOf } from "./graph-size";
import { MixerValues } from "./mixer-values";
import { type TrackParts, trackParts } from "./track-parts";

/**
 * The pool steals voices rather than use more memory than this for them, unless a single voice
 * needs more.
 */
const MOST_VOICE_BYTES = 128 * 2 ** 20;
/**
 * A song's takes may use this much memory. Further hits are rendered each time that they are
 * played.
 */
const MOST_TAKE_BYTES = 24 * 2 ** 20;
/**
 * The heap has room for this many more instruments than can sound at once. Idle ones beyond that
 * are freed, and made again when needed.
 */
const SPARE_INSTRUMENTS = 8;
/**
 * After an edit removes a graph with samples, it stays among the parts so that its notes can ring
 * out. This many are kept.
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

/**
 * Returns an upper bound for the memory of a score, its channels, and its mixer with both effects.
 */
function scoreBytes({ tracks, tempos, bars }: Composition, sampleRate: number): number {
  const lanes = tracks.reduce((sum, track) => sum + track.lanes.length + 1, 0);
  const mapBytes = Float64Array.BYTES_PER_ELEMENT * (tempos.pieces.length + bars.pieces.length);
  const mixerBytes = 3 * MIXER_BYTES + delayBytes(REVERB_SECONDS + 2 * CHORUS_SECONDS, sampleRate);
  // The maps count twice, since an edited score is made before the old one is freed.
  return tracks.length * CHANNEL_BYTES + lanes * LANE_BYTES + 2 * mapBytes + mixerBytes;
}

/**
 * Returns an upper bound for the memory of instruments and voices. Every voice is counted as one of
 * the largest graph.
 */
function poolBytes(
  graphs: readonly CompiledGraph[],
  maxVoices: number,
  sampleRate: number,
): number {
  let [instrument, voice] = [0, 0];
  for (const graph of new Set(graphs)) {
    const { instrumentBytes, voiceBytes } = sizeOf(graph);
    instrument = Math.max(
      instrument,
      instrumentBytes + delayBytes(graph.sharedDelaySeconds, sampleRate),
    );
    voice = Math.max(voice, voiceBytes + delayBytes(graph.delaySeconds, sampleRate));
  }
  const instruments = Math.min(graphs.length, maxVoices) + SPARE_INSTRUMENTS;
  return (
    instruments * instrument +
    Math.max(Math.min((maxVoices + SPARE_VOICES) * voice, MOST_VOICE_BYTES), 2 * voice)
  );
}

function takeBytesFor(tracks: readonly TrackParts[], sampleRate: number): number {
  let bytes = 0;
  for (const { graph, seconds } of tracks.flatMap(({ takes }) => takes))
    bytes +=
      TAKE_BYTES + sizeOf(graph).voiceBytes + delayBytes(seconds + TAKE_MARGIN_SECONDS, sampleRate);
  return Math.min(TAKE_LAYERS * TAKES_PER_LAYER * bytes, MOST_TAKE_BYTES);
}

/** Makes the parts for one engine, or for all playbacks of one stream. Unchanged tracks cost next to nothing. */
export class SongCompiler {
  /**
   * The graphs with samples that were in the latest parts, newest last. Their voices may still be
   * reading from the host.
   */
  private sampled: CompiledGraph[] = [];

  constructor(private readonly build: PortBuilder<EnginePort>) {}

  compile(entries: readonly ScoreEntry[], sampleRate: number): Part[] {
    // This first pass does the slow work and caches it. Another thread may edit a sequence
    // meanwhile, so the second pass gives the result.
    for (const entry of entries) this.tracksOf(entry);
    const tracks = entries.map((entry) => this.tracksOf(entry));
    const instrumentGraphs = tracks.flat().flatMap(({ graphs }) => graphs);
    const graphs = this.withRingingGraphs(new Set(instrumentGraphs));
    const songs = entries.map(({ composition }) => composition);
    const maxVoices = Math.max(...songs.map((song) => song.maxVoices));
    const takeBytes = takeBytesFor(tracks.flat(), sampleRate);

    const header = new Float64Array(
      SongHeader.Words + entries.length + graphs.length * GraphEntry.Words,
    );
    header[SongHeader.IsSong] = 1;
    header[SongHeader.HeapBytes] =
      Math.max(...songs.map((song) => scoreBytes(song, sampleRate))) * MAX_MIXERS +
      MAX_TRACKS * LANE_BYTES +
      poolBytes(instrumentGraphs, maxVoices, sampleRate) +
      takeBytes;
    header[SongHeader.TakeBytes] = takeBytes;
    header[SongHeader.HasDelay] = Number(takeBytes > 0 || graphs.some(hasDelay));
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

  /** Call this when nothing sounds, so that the next parts hold only the samples that they play. */
  forgetRingingGraphs(): void {
    this.sampled = [];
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
    const { id, instrumentBytes, voiceBytes } = sizeOf(graph);
    table[at + GraphEntry.Id] = id;
    table[at + GraphEntry.ProgramPart] = part;
    table[at + GraphEntry.InstrumentBytes] = instrumentBytes;
    table[at + GraphEntry.VoiceBytes] = voiceBytes;
    table[at + GraphEntry.DelaySeconds] = graph.delaySeconds;
    table[at + GraphEntry.SharedDelaySeconds] = graph.sharedDelaySeconds;
    part += 1 + graph.recordings.length;
  }
}
