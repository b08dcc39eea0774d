// Records what a synth under Node asks of its engine, and replays it on the compiled one.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command, RECORD_WORDS } from "../scripts/engine/protocol";
import type { CompiledGraph } from "../scripts/patch/compile";
import { LocalEngine } from "../scripts/patch/local-engine";
import { OfflineSynth } from "../scripts/patch/offline";
import { type Command as Program, run } from "./shell";

/** As in native/harness/replay.c. */
enum Action {
  Send,
  Reserve,
  Load,
  Render,
}

class RecordedEngine extends LocalEngine {
  readonly script: Uint8Array[] = [];

  override send(kind: Command, seconds: number, a: number, b: number, c: number): void {
    if (kind === Command.Reserve) this.note(Action.Reserve, a);
    else if (kind !== Command.Load) this.note(Action.Send, kind, seconds, a, b, c);
    super.send(kind, seconds, a, b, c);
  }

  override load(graph: CompiledGraph): void {
    const { words, recordings } = graph;
    this.note(Action.Load, words.length, recordings.length);
    this.script.push(new Uint8Array(words.buffer), new Uint8Array(recordings.buffer));
    super.load(graph);
  }

  override render(frames: number): Float32Array {
    this.note(Action.Render, frames);
    return super.render(frames);
  }

  note(...words: number[]): void {
    const step = new Float64Array(1 + RECORD_WORDS);
    step.set(words);
    this.script.push(new Uint8Array(step.buffer));
  }
}

export class RecordedSynth extends OfflineSynth {
  /** Has only the compiled engine render these frames. */
  renderOnReplay(frames: number): void {
    this.engine().note(Action.Render, frames);
  }

  /** `harness` runs native/harness/replay.c. */
  async replay(
    harness: Program,
    keepsSamples = true,
  ): Promise<{ seconds: number; samples: Float32Array }> {
    const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
    try {
      writeFileSync(join(folder, "script"), Buffer.concat(this.engine().script));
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

  protected override makeEngine(): LocalEngine {
    return new RecordedEngine();
  }

  private engine(): RecordedEngine {
    return this.controller.open().port as RecordedEngine;
  }
}
