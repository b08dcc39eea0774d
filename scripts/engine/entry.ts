// The functions that a host calls. One instance of the module is one engine: a synth or a song.

import type { Doubles, Floats } from "./buffers";
import { Clock } from "./clock";
import { Cue } from "./cue";
import { Engine } from "./engine";
import { Parts } from "./parts";
import { Song } from "./song/song";
import { Stream } from "./stream";

const synth = new Engine(new Clock());
const stream = new Stream(synth);
const cue = new Cue(synth, stream);
let song: Song | null = null;

/** Makes the voices from the host's parts. */
export function build(sampleRate: f64): void {
  const parts = new Parts();
  if (parts.peek() === 1) {
    song = new Song(synth.clock);
    stream.engine = song as Song;
  }
  stream.engine.build(parts, sampleRate);
}

export function layout(): i32 {
  return stream.engine.layout();
}

export function liveEnd(): usize {
  return stream.engine.liveEnd();
}

export function giveWay(voiceLimit: i32, keepsVoices: bool): void {
  stream.engine.giveWay(voiceLimit, keepsVoices);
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

/** Frames for a mixer, which plays them `speed` times as fast as they are written. */
export function pull(frames: i32, mixRate: f64, speed: f64): Floats {
  return stream.pull(frames, mixRate, speed);
}

export function keepStep(mixerSeconds: f64): void {
  stream.keepStep(mixerSeconds);
}

// The rest are for an engine that is played as a stream.

/** A song's length is known to its caller. */
export function measureCue(): f64 {
  return song !== null ? 0.0 : cue.measure();
}

/** `variant` is a number from 0 up that sets this playback apart from the others. */
export function startCue(fromSeconds: f64, variant: i32, wasPlaying: bool): void {
  if (song === null) {
    cue.start(fromSeconds, variant);
    return;
  }
  (song as Song).startAt(fromSeconds, wasPlaying);
  if (!wasPlaying) stream.reset();
}

/** Returns how many of the next `frames` come before the end. */
export function advanceCue(frames: i32, mixRate: f64, speed: f64): i32 {
  if (song !== null) return (song as Song).framesLeft(frames, mixRate / speed);
  return cue.advance(frames, mixRate / speed);
}

export function cuePosition(): f64 {
  return song !== null ? (song as Song).positionSeconds() : cue.positionSeconds;
}
