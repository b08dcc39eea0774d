// AssemblyScript only: the functions that native/engine.c calls. One module instance is one engine.

import { Doubles, Floats } from "../buffers";
import { Engine } from "../engine";
import { Listener } from "../listener";
import { Report } from "../protocol";
import { Stream } from "../stream";

declare function report(kind: Report, seconds: f64, note: f64): void;

class Host extends Listener {
  hear(kind: Report, seconds: f64, note: f64): void {
    report(kind, seconds, note);
  }
}

const engine = new Engine(new Host());
const stream = new Stream(engine);

export function submit(kind: f64, seconds: f64, a: f64, b: f64, c: f64): void {
  engine.submit(kind as i32, seconds, a, b, c);
}

export function stageProgram(words: i32): Doubles {
  return engine.stageProgram(words);
}

export function stageRecordings(samples: i32): Floats {
  return engine.stageRecordings(samples);
}

export function render(frames: i32): Floats {
  return engine.render(frames);
}

export function pull(frames: i32, outputRate: f64): Floats {
  return stream.pull(frames, outputRate);
}

export function fadeIn(): void {
  stream.fadeIn();
}

export function replay(fromSeconds: f64): void {
  engine.replay(fromSeconds);
}

export function hasEnded(): bool {
  return engine.hasEnded();
}

export function status(): Doubles {
  return engine.status();
}

/** Frees programs and voices that were replaced. No engine code may be running. */
export function collect(): void {
  __collect();
}
