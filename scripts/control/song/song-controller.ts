import { NOW, Report, Status } from "../../engine/protocol";
import { SongCommand, SongReport } from "../../engine/song/protocol";
import type { Composition } from "../../sequence/composition";
import type { EnginePort, PortBuilder } from "../engine-port";
import { Arranger, type Cue } from "./arranger";
import { Listener } from "./listener";

/** Also room for the reports of a long stall. */
const CAPACITY = 256;

/** A sequencer's settings, and the commands that they become. Values must have been checked. */
export class SongController<
  Port extends EnginePort,
  Song extends { readonly composition: Composition },
> {
  /** Undefined until something needs the engine. */
  port: Port | undefined;
  listener = new Listener();
  /** The one that is being heard comes first, and the one that is queued last. */
  cues: (Cue & { readonly song: Song })[] = [];
  isPaused = false;
  pace = 1;
  semitones = 0;
  /** Whether the engine is behind its sequences. */
  isStale = false;
  /** Whether the engine has reported that it is silent for good. */
  hasFault = false;
  private readonly layerLevels: number[] = [];
  private readonly arranger: Arranger;
  private sampleRate = 0;
  private lastNumber = 0;
  private sent = 0;

  constructor(private readonly build: PortBuilder<Port>) {
    this.arranger = new Arranger(build);
  }

  /** With no song, there is nothing to play. Whatever was queued is dropped. */
  setSong(song: Song | undefined): void {
    this.cues = [];
    if (song) this.queue(song);
  }

  queue(song: Song): void {
    this.cues.push({ song, composition: song.composition, ticket: ++this.lastNumber });
    this.isStale = true;
  }

  dropQueue(): void {
    if (this.cues.splice(1).length > 0) this.isStale = true;
  }

  /** For when a changeover has been heard. */
  advanceTo(ticket: number): void {
    this.cues.splice(
      0,
      Math.max(
        this.cues.findIndex((cue) => cue.ticket === ticket),
        0,
      ),
    );
  }

  /** Brings the engine up to date, or makes it. What it plays goes on. */
  refresh(sampleRate: number): void {
    while ((this.isStale || !this.port) && this.cues.length > 0) {
      this.isStale = false;
      if (!this.port) this.sampleRate = sampleRate;
      const parts = this.arranger.arrange([...this.cues], this.isBusy(), this.layerLevels);
      const number = ++this.lastNumber;
      const built = this.build({ parts, sampleRate: this.sampleRate });
      // Another thread may have built a newer one meanwhile.
      if (number !== this.lastNumber) this.isStale = true;
      else if (this.port) this.changeOver(this.port, built);
      else this.open(built);
    }
  }

  /** Lets go of the engine. */
  close(): void {
    this.port = undefined;
    this.sent = 0;
    this.hasFault = false;
    this.listener = new Listener();
  }

  seek(beat: number): void {
    const number = ++this.lastNumber;
    this.listener.awaitSeek(number, beat);
    this.send(SongCommand.Seek, beat, number);
  }

  stop(): void {
    this.listener.awaitSeek(Number.NaN, 0);
    this.send(SongCommand.Stop);
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.send(SongCommand.Pause, Number(isPaused));
  }

  setPace(pace: number): void {
    this.pace = pace;
    this.send(SongCommand.Pace, pace);
  }

  setSemitones(semitones: number): void {
    this.semitones = semitones;
    this.send(SongCommand.Transpose, semitones);
  }

  fadeLayer(track: number, level: number, seconds: number): void {
    this.layerLevels[track] = level;
    this.send(SongCommand.Layer, track, level, seconds);
  }

  /** Whether the engine plays or fades, or has yet to take in a command. */
  isBusy(): boolean {
    const { port } = this;
    return (
      port !== undefined &&
      (port.status(Status.Received) < this.sent || port.status(Status.Busy) === 1)
    );
  }

  /** Passes the engine's reports to the listener. */
  collect(): void {
    for (let report = this.port?.takeReport(); report; report = this.port?.takeReport()) {
      if (report.kind === Report.Fault) this.hasFault = true;
      else this.listener.reports.push(report);
    }
  }

  private open(port: Port): void {
    port.deliver(CAPACITY);
    this.port = port;
    this.setPaused(this.isPaused);
    this.setPace(this.pace);
    this.setSemitones(this.semitones);
  }

  private changeOver(port: Port, built: Port): void {
    port.adopt(built, 0, true);
    this.collect();
    // A sequence that was queued and then replaced matters only if the engine got to it first.
    const reached = this.listener.reports
      .filter(({ kind }) => kind === SongReport.ChangedOver)
      .map(({ b }) => b);
    this.cues = this.cues.filter(
      ({ ticket }, i, all) => i === 0 || i === all.length - 1 || reached.includes(ticket),
    );
  }

  private send(kind: SongCommand, a = 0, b = 0, c = 0): void {
    const { port } = this;
    if (!port) return;
    if (this.sent - port.status(Status.Received) >= CAPACITY - 1) port.deliver(CAPACITY);
    if (++this.sent % CAPACITY === 0) this.collect();
    port.send(kind, NOW, a, b, c);
  }
}
