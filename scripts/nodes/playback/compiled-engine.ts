import { host, singleton, type Variant } from "../../binding";
import { type Command, NOW } from "../../engine/protocol";
import type { CompiledGraph } from "../../patch/compile";
import type { EnginePort, EngineReport } from "../../patch/engine-port";

/** The compiled engine in the native host. */
export class CompiledEngine implements EnginePort {
  readonly native = host.newEngine();
  private isMixed = false;

  /** From now on Godot's mixer renders the engine, through the playback that this returns. */
  attach(): Variant {
    this.isMixed = true;
    return this.native.newPlayback();
  }

  detach(): void {
    this.native.detach();
    this.isMixed = false;
  }

  send(kind: Command, seconds: number, a: number, b: number, c: number): void {
    this.native.send(kind, seconds, a, b, c);
  }

  configure(kind: Command, a: number): void {
    this.betweenMixes(() => this.native.configure(kind, NOW, a, 0, 0));
  }

  reserve(commands: number): void {
    this.betweenMixes(() => this.native.reserve(commands));
  }

  load({ words, recordings }: CompiledGraph): void {
    this.betweenMixes(() => this.native.load(words.buffer, recordings.buffer));
  }

  status(word: number): number {
    return this.native.status(word);
  }

  takeReport(): EngineReport | undefined {
    return this.native.takeReport();
  }

  /** Work that allocates is done on this thread, as Godot does its own changes to buses. */
  private betweenMixes(work: () => void): void {
    const server = this.isMixed ? singleton("AudioServer") : undefined;
    server?.call("lock");
    try {
      work();
    } finally {
      server?.call("unlock");
    }
  }
}
