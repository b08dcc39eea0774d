// The functions that a host calls. One instance of the module is one engine.

import { addressOf, type Doubles, type Floats, heapTop } from "./buffers";
import { Cue } from "./cue";
import { Engine } from "./engine";
import { Rig } from "./rig";
import { Stream } from "./stream";

const engine = new Engine();
const stream = new Stream(engine);
const cue = new Cue(engine, stream);
// Everything above is the core, which lies at the same addresses in every engine.
const rig = new Rig(heapTop());

/** Returns where to put the next `Part`. */
export function stage(bytes: i32): usize {
  return addressOf(rig.stage(bytes));
}

/** Makes the voices from the staged parts. The engine takes no memory after this. */
export function build(sampleRate: f64): void {
  engine.build(rig, sampleRate);
}

/** Prepares to be replaced by an engine with `voiceLimit` voices. */
export function giveWay(voiceLimit: i32, keepsVoices: bool): void {
  engine.instrument.giveWay(voiceLimit, keepsVoices);
}

/** Goes on from where an engine that gave way stands. */
export function takeOver(keepsVoices: bool): void {
  engine.takeOver(rig, keepsVoices);
}

export function submit(kind: f64, seconds: f64, a: f64, b: f64, c: f64): void {
  engine.submit(kind as i32, seconds, a, b, c);
}

export function status(): Doubles {
  return engine.status();
}

export function render(frames: i32): Floats {
  engine.setSpeed(1);
  return engine.render(frames);
}

/** Frames for a mixer, which plays them `speed` times as fast as they are written. */
export function pull(frames: i32, mixRate: f64, speed: f64): Floats {
  return stream.pull(frames, mixRate, speed);
}

export function keepStep(mixerSeconds: f64): void {
  stream.keepStep(mixerSeconds);
}

export function measureCue(): f64 {
  return cue.measure(rig.heldSeconds());
}

/** `variant` is a number from 0 up that sets this playback apart from the others. */
export function startCue(fromSeconds: f64, variant: i32): void {
  cue.start(fromSeconds, variant);
}

export function advanceCue(frames: i32, mixRate: f64, speed: f64): i32 {
  return cue.advance(frames, mixRate / speed);
}

export function cuePosition(): f64 {
  return cue.positionSeconds;
}
