// Playing a sequence faster than real time: once through, as a loop, or to measure its loudness.

import { InputError } from "../../checks";
import { MAX_AUDIO_SECONDS, NOW, Report, Status } from "../../engine/protocol";
import { SongCommand } from "../../engine/song/protocol";
import { letOthersIn } from "../../interruptibly";
import type { Composition } from "../../sequence/composition";
import { MidiLane } from "../../sequence/lanes";
import { CHUNK_FRAMES } from "../bake";
import type { EnginePort, PortBuilder } from "../engine-port";
import { gatedLoudness, LOUDNESS_SAMPLE_RATE, LOUDNESS_STEP_SECONDS } from "../loudness";
import { SongCompiler } from "./compiler";

const BAKE_COMMANDS = 4;
/**
 * Each pass of a loop has different noise, so the end of a baked loop is crossfaded into the frames
 * before its start.
 */
const CROSSFADE_SECONDS = 0.01;
/** Loudness is measured at this volume, where the limiter does nothing. */
const MEASURING_DECIBELS = -30;

export interface BakeOptions {
  readonly sampleRate: number;
  readonly longestSeconds: number;
}

/** These count frames. */
export interface LoopPoints {
  readonly begin: number;
  readonly end: number;
}

type Render<Port> = (port: Port, frames: number) => void;

/** Where a loop's frames go. Only those of the crossfade pass through JavaScript. */
export interface LoopRecorder<Port> {
  /** Renders frames, and keeps them. */
  readonly record: Render<Port>;
  /** Renders interleaved stereo frames, and does not keep them. */
  render(port: Port, frames: number): Float32Array;
  append(pairs: Float32Array): void;
}

/**
 * Returns a view of the sequence with its own mixer values, so that a tween of the original does
 * not affect a bake.
 */
function viewOf(song: Composition, changes: Partial<Composition> = {}): Composition {
  return Object.assign(Object.create(song), changes);
}

function start<Port extends EnginePort>(
  composition: Composition,
  loops: boolean,
  sampleRate: number,
  build: PortBuilder<Port>,
): Port {
  const port = build({
    parts: new SongCompiler(build).compile([{ composition, queueId: 0 }], sampleRate),
    sampleRate,
  });
  port.deliver(BAKE_COMMANDS);
  port.send(SongCommand.Loop, NOW, Number(loops), 0, 0);
  port.send(SongCommand.Seek, NOW, 0, 0, 0);
  return port;
}

/** Returns the time at which the last tail died away, or undefined if it has not yet. */
function takeEnd(port: EnginePort): number | undefined {
  for (let report = port.takeReport(); report; report = port.takeReport()) {
    if (report.kind === Report.Fault) throw new Error("The sound engine failed.");
    if (report.kind === Report.Finished) return report.seconds;
  }
  return undefined;
}

function checkLength(seconds: number, { longestSeconds }: BakeOptions): void {
  if (seconds > longestSeconds)
    throw new InputError(
      `The sequence lasts ${Math.round(seconds)} s. The limit is ${longestSeconds} s.`,
    );
}

/**
 * Plays a sequence once with its tails, and returns its length in frames. `render` is called until
 * a little past that, and keeps the frames.
 */
export function bakeSong<Port extends EnginePort>(
  song: Composition,
  options: BakeOptions,
  build: PortBuilder<Port>,
  render: Render<Port>,
): number {
  checkLength(song.tempos.valueAt(song.endBeat()), options);
  const port = start(viewOf(song), false, options.sampleRate, build);
  for (;;) {
    render(port, CHUNK_FRAMES);
    const seconds = takeEnd(port);
    if (seconds !== undefined) return Math.max(Math.round(seconds * options.sampleRate), 1);
  }
}

/**
 * Returns how long after the loop's start every pass sounds the same. Until then, the first pass
 * has the intro's tails instead of the loop's.
 */
function settlingSeconds(song: Composition, build: PortBuilder<EnginePort>): number {
  const { tempos, tracks } = song;
  let heldSeconds = 0;
  for (const seam of [song.usableLoopStart(), song.endBeat(true)])
    for (const track of tracks)
      for (const { beat, beats } of song.heardNotes(track, 0, seam))
        heldSeconds = Math.max(heldSeconds, tempos.valueAt(beat + beats) - tempos.valueAt(seam));
  const hasReverb =
    song.reverb > 0 &&
    tracks.some(({ reverb, lanes }) => reverb > 0 || lanes.includes(MidiLane.Reverb));
  return (
    heldSeconds + new SongCompiler(build).tailSeconds(song) + (hasReverb ? song.reverbDecay : 0)
  );
}

/**
 * Plays the intro and then enough of the loop to hold one whole pass that includes the tails of the
 * pass before it.
 */
export function bakeLoop<Port extends EnginePort>(
  song: Composition,
  options: BakeOptions,
  build: PortBuilder<Port>,
  recorder: LoopRecorder<Port>,
): LoopPoints {
  const { sampleRate } = options;
  const [startSeconds, endSeconds] = [song.usableLoopStart(), song.endBeat(true)].map((beat) =>
    song.tempos.valueAt(beat),
  );
  checkLength(endSeconds, options);
  const settling = Math.min(settlingSeconds(song, build), MAX_AUDIO_SECONDS) + CROSSFADE_SECONDS;
  const begin = Math.ceil((startSeconds + settling) * sampleRate);
  const end = begin + Math.round((endSeconds - startSeconds) * sampleRate);
  const port = start(viewOf(song), true, sampleRate, build);
  const record = (frames: number): void => {
    for (let left = frames; left > 0; left -= CHUNK_FRAMES) {
      recorder.record(port, Math.min(left, CHUNK_FRAMES));
      takeEnd(port);
    }
  };
  const fadeFrames = Math.floor(CROSSFADE_SECONDS * sampleRate);
  record(begin - fadeFrames);
  const leadIn = recorder.render(port, fadeFrames);
  recorder.append(leadIn);
  record(end - fadeFrames - begin);
  const ending = recorder.render(port, fadeFrames);
  takeEnd(port);
  crossfade(ending, leadIn);
  recorder.append(ending);
  return { begin, end };
}

/** Crossfades interleaved stereo frames, in place, into the same number of other frames. */
function crossfade(pairs: Float32Array, into: Float32Array): void {
  for (let i = 0; i < pairs.length; i++)
    pairs[i] += ((into[i] - pairs[i]) * 2 * ((i >> 1) + 1)) / pairs.length;
}

/**
 * Returns the loudness of up to `MAX_AUDIO_SECONDS` in LUFS, before the limiter, or minus infinity
 * for silence.
 */
export function measureSong(song: Composition, build: PortBuilder<EnginePort>): number {
  const port = start(
    viewOf(song, { volumeDb: MEASURING_DECIBELS }),
    false,
    LOUDNESS_SAMPLE_RATE,
    build,
  );
  const gain = 10 ** (-MEASURING_DECIBELS / 10);
  const powers: number[] = [];
  while (takeEnd(port) === undefined && powers.length < MAX_AUDIO_SECONDS / LOUDNESS_STEP_SECONDS) {
    letOthersIn();
    port.send(SongCommand.Measure, NOW, 0, 0, 0);
    powers.push(gain * port.status(Status.Loudness));
  }
  return gatedLoudness(powers) + song.volumeDb;
}
