// Records what a synth under Node asks of its engine, and replays it on the compiled one.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { EngineSpec, Part } from "../scripts/control/engine-port";
import { bytesOf, LocalEngine } from "../scripts/control/local-engine";
import { OfflineSynth } from "../scripts/control/offline";
import { type Command, RECORD_WORDS } from "../scripts/engine/protocol";
import { type Command as Program, run } from "./shell";

/** These match the actions of native/harness/replay.c. */
enum Action {
  Send,
  Deliver,
  Part,
  Build,
  Render,
  Load,
}

interface Replay {
  readonly seconds: number;
  readonly samples: Float32Array;
}

export class RecordedEngine extends LocalEngine {
  readonly script: Uint8Array[] = [];

  constructor(spec: EngineSpec) {
    super(spec);
    this.noteParts(spec.parts);
    this.note(Action.Build, spec.sampleRate);
  }

  override send(kind: Command, seconds: number, a: number, b: number, c: number): void {
    this.note(Action.Send, kind, seconds, a, b, c);
    super.send(kind, seconds, a, b, c);
  }

  override deliver(capacity: number): void {
    this.note(Action.Deliver, capacity);
  }

  override load(parts: readonly Part[]): void {
    this.noteParts(parts);
    this.note(Action.Load);
    super.load(parts);
  }

  override render(frames: number, mixRate = 0, speed = 1): Float32Array {
    this.note(Action.Render, frames, mixRate, speed);
    return super.render(frames, mixRate, speed);
  }

  note(...words: number[]): void {
    const step = new Float64Array(1 + RECORD_WORDS);
    step.set(words);
    this.script.push(new Uint8Array(step.buffer));
  }

  /** `harness` runs native/harness/replay.c. */
  async replay(harness: Program, keepsSamples = true): Promise<Replay> {
    const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
    try {
      writeFileSync(join(folder, "script"), Buffer.concat(this.script));
      const output = await run([...harness, "script", ...(keepsSamples ? ["samples"] : [])], {
        cwd: folder,
      });
      const bytes = new Uint8Array(keepsSamples ? readFileSync(join(folder, "samples")) : []);
      return {
        seconds: Number(/^\d+\.\d+/m.exec(output)?.[0]),
        samples: new Float32Array(bytes.buffer),
      };
    } finally {
      rmSync(folder, { recursive: true });
    }
  }

  private noteParts(parts: readonly Part[]): void {
    for (const bytes of bytesOf(parts)) {
      this.note(Action.Part, bytes.length);
      this.script.push(bytes);
    }
  }
}

export class RecordedSynth extends OfflineSynth {
  /**
   * Adds frames that only the compiled engine renders. With a `mixRate`, it renders them as it
   * would for a mixer.
   */
  renderOnReplay(frames: number, mixRate = 0, speed = 1): void {
    this.engine().note(Action.Render, frames, mixRate, speed);
  }

  replay(harness: Program, keepsSamples = true): Promise<Replay> {
    return this.engine().replay(harness, keepsSamples);
  }

  protected override makeEngine(spec: EngineSpec): LocalEngine {
    return new RecordedEngine(spec);
  }

  private engine(): RecordedEngine {
    return this.controller.open().port as RecordedEngine;
  }
}
