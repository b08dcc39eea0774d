// The functions that a host calls. One instance of the module is one engine: a synth or a song.

import { type Doubles, type Floats, heapTop } from "./buffers";
import { Clock } from "./clock";
import { Engine } from "./engine";
import { partWord } from "./host";
import { OneShot } from "./one-shot";
import type { Playback } from "./playback";
import { Setup } from "./protocol";
import { Song } from "./song/song";
import { SongPlayback } from "./song/song-playback";
import { Stream } from "./stream";

const synth = new Engine(new Clock());
const stream = new Stream(synth);
let playback: Playback = new OneShot(synth, stream);

/** Makes a synth or a song from the host's parts. */
export function build(sampleRate: f64): void {
  if (partWord(0, Setup.IsSong) === 1) {
    const song = new Song(synth.clock);
    stream.engine = song;
    playback = new SongPlayback(song, stream);
  }
  stream.engine.build(sampleRate);
}

/**
 * Has a song read the host's new parts. Returns false if they need more memory, and so a new
 * engine.
 */
export function loadParts(): bool {
  return (stream.engine as Song).load();
}

/**
 * Returns how many bytes of memory a clone of this engine needs. A song's heap is not counted, as
 * songs are never cloned.
 */
export function usedBytes(): usize {
  return heapTop();
}

export function liveEnd(): usize {
  return stream.engine.liveEnd();
}

export function prepareHandover(voiceLimit: i32, keepsVoices: bool): void {
  stream.engine.prepareHandover(voiceLimit, keepsVoices);
}

export function takeOver(keepsVoices: bool): void {
  stream.engine.takeOver(keepsVoices);
}

export function submit(kind: f64, seconds: f64, a: f64, b: f64, c: f64): void {
  stream.engine.submit(kind as i32, seconds, a, b, c);
}

export function status(): Doubles {
  return stream.engine.status();
}

export function render(frames: i32): Floats {
  stream.engine.setSpeed(1);
  return stream.engine.render(frames);
}

/** Returns frames for a mixer that runs at `mixRate`, sped up by `speed`. */
export function pull(frames: i32, mixRate: f64, speed: f64): Floats {
  return stream.pull(frames, mixRate, speed);
}

export function keepStep(mixerSeconds: f64): void {
  stream.keepStep(mixerSeconds);
}

// This function and those below it are for an engine that is played as an AudioStream.

export function measureLength(): f64 {
  return playback.measure();
}

export function startPlayback(fromSeconds: f64, variant: i32, wasPlaying: bool): void {
  playback.start(fromSeconds, variant, wasPlaying);
}

export function advancePlayback(frames: i32, mixRate: f64, speed: f64): i32 {
  return playback.advance(frames, mixRate / speed);
}

export function playbackPosition(): f64 {
  return playback.positionSeconds();
}

export function playbackLoops(): i32 {
  return playback.loopCount();
}
