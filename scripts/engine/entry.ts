// The functions that a host calls. One instance of the module is one engine: a synth, an effect or a song.

import { type Doubles, type Floats, heapTop } from "./buffers";
import { Clock } from "./clock";
import { Effect } from "./effect";
import { Engine } from "./engine";
import { HEAP } from "./heap";
import { partWord } from "./host";
import { PatchPlayback } from "./patch-playback";
import type { Playback } from "./playback";
import { PlaybackCommand, Setup } from "./protocol";
import { Song } from "./song/song";
import { SongPlayback } from "./song/song-playback";
import { Stream } from "./stream";

/** These two are set by `build`. */
let stream = changetype<Stream>(0);
let playback = changetype<Playback>(0);

/** Makes a synth or a song from the host's parts. */
export function build(sampleRate: f64): void {
  if (partWord(0, Setup.IsSong) === 1) {
    const song = new Song(new Clock());
    stream = new Stream(song);
    playback = new SongPlayback(song, stream);
  } else {
    const synth =
      partWord(0, Setup.IsEffect) === 1
        ? (new Effect(new Clock()) as Engine)
        : new Engine(new Clock());
    stream = new Stream(synth);
    playback = new PatchPlayback(synth, stream);
  }
  stream.engine.build(sampleRate);
}

export function loadParts(): usize {
  return stream.engine.load();
}

/** Returns the address below which all of the engine's state lies. */
export function usedBytes(): usize {
  return HEAP.first === 0 ? heapTop() : HEAP.top();
}

export function submit(kind: f64, seconds: f64, a: f64, b: f64, c: f64): void {
  if (kind >= PlaybackCommand.Loop) playback.steer(kind as i32, a as i32, b);
  else stream.engine.submit(kind as i32, seconds, a, b, c);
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

export function effectInput(): Floats {
  return (stream.engine as Effect).input;
}

export function processEffect(frames: i32, mixRate: f64): Floats {
  return (stream.engine as Effect).process(frames, mixRate);
}

// This function and those below it are for an engine that is played as an AudioStream.

export function measureLength(): f64 {
  return playback.measure();
}

export function startPlayback(fromSeconds: f64, variant: i32, wasPlaying: bool): void {
  playback.start(fromSeconds, variant, wasPlaying);
}

export function mixPlayback(frames: i32, mixRate: f64, speed: f64): i32 {
  return playback.mix(frames, mixRate, speed);
}

export function playbackOutput(): Floats {
  return playback.out;
}

export function playbackPosition(): f64 {
  return playback.positionSeconds();
}

export function playbackLoops(): i32 {
  return playback.loopCount();
}
