import { Engine } from "../engine/engine";
import { Listener } from "../engine/listener";
import { Command, MAX_RENDER_FRAMES, NOW, type Report } from "../engine/protocol";
import type { CompiledGraph } from "./compile";
import type { EnginePort, EngineReport } from "./engine-port";

class ReportList extends Listener {
  readonly reports: EngineReport[] = [];

  hear(kind: Report, seconds: number, note: number): void {
    this.reports.push({ kind, seconds, note });
  }
}

/** The engine's source, run by the JavaScript engine at hand. */
export class LocalEngine implements EnginePort {
  private readonly listener = new ReportList();
  readonly engine = new Engine(this.listener);

  send(kind: Command, seconds: number, a: number, b: number, c: number): void {
    this.engine.submit(kind, seconds, a, b, c);
  }

  configure(kind: Command, a: number): void {
    this.send(kind, NOW, a, 0, 0);
  }

  reserve(commands: number): void {
    this.configure(Command.Reserve, commands);
  }

  load({ words, recordings }: CompiledGraph): void {
    this.engine.stageProgram(words.length).set(words);
    this.engine.stageRecordings(recordings.length).set(recordings);
    this.configure(Command.Load, 0);
  }

  /** Left and right in turn. */
  render(frames: number): Float32Array {
    const samples = new Float32Array(2 * frames);
    for (let done = 0; done < frames; done += MAX_RENDER_FRAMES) {
      const span = Math.min(frames - done, MAX_RENDER_FRAMES);
      samples.set(this.engine.render(span).subarray(0, 2 * span), 2 * done);
    }
    return samples;
  }

  status(word: number): number {
    return this.engine.status()[word] ?? 0;
  }

  takeReport(): EngineReport | undefined {
    return this.listener.reports.shift();
  }
}
