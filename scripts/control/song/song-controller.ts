import { NOW, Report, Status } from "../../engine/protocol";
import { QueueTime, SongCommand, SongReport } from "../../engine/song/protocol";
import type { Composition } from "../../sequence/composition";
import type { EnginePort, Part, PortBuilder } from "../engine-port";
import { type ScoreEntry, SongCompiler } from "./compiler";
import { PositionTracker } from "./position-tracker";

/** The command queue has this capacity, which also leaves room for the reports of a long stall. */
const CAPACITY = 256;

/** A sequencer's settings, and the commands that they become. Values must have been checked. */
export class SongController<
  Port extends EnginePort,
  Song extends { readonly composition: Composition },
> {
  /** The engine, or undefined until something needs it. */
  port: Port | undefined;
  readonly tracker = new PositionTracker();
  /** The sequence that is being heard comes first, and the one that is queued last. */
  entries: (ScoreEntry & { readonly song: Song })[] = [];
  isPaused = false;
  speed = 1;
  semitones = 0;
  /** Whether a sequence has changed since the engine was last given its parts. */
  isStale = false;
  /** Whether the engine has reported that it is silent for good. */
  hasFault = false;
  /** The target of each track's fade, which is sent again if a failed engine is replaced. */
  private fadeLevels = new Map<number, number>();
  /** The sequence that the fades' indices were last matched with, and the ids of its tracks. */
  private faded: { queueId: number; trackIds: number[] } | undefined;
  private readonly compiler: SongCompiler;
  private peaks: number[] = [];
  private sampleRate = 0;
  private lastNumber = 0;
  private lastRefresh = 0;
  private sent = 0;

  constructor(private readonly build: PortBuilder<Port>) {
    this.compiler = new SongCompiler(build);
  }

  /** Replaces the playing sequence, and drops whatever was queued. */
  setSong(song: Song | undefined): void {
    this.entries = [];
    if (song) this.queue(song);
  }

  queue(song: Song, time = QueueTime.Bar, keepsPosition = false): void {
    this.entries.push({
      song,
      composition: song.composition,
      queueId: ++this.lastNumber,
      time,
      keepsPosition,
    });
    this.isStale = true;
  }

  dropQueue(): void {
    if (this.entries.splice(1).length > 0) this.isStale = true;
  }

  /** Drops the entries before the one with this id, once its change-over has been heard. */
  advanceTo(queueId: number): void {
    this.entries.splice(
      0,
      Math.max(
        this.entries.findIndex((entry) => entry.queueId === queueId),
        0,
      ),
    );
  }

  /** Gives the engine the latest parts, or makes the engine. What it is playing goes on. */
  refresh(sampleRate: number): void {
    while ((this.isStale || !this.port) && this.entries.length > 0) {
      this.isStale = false;
      if (!this.port) this.sampleRate = sampleRate;
      const number = ++this.lastRefresh;
      this.moveFades();
      if (!this.isBusy()) this.compiler.forgetRingingGraphs();
      const parts = this.compiler.compile([...this.entries], this.sampleRate);
      // Another thread may make an edit during each of these calls, or open the engine itself.
      const built = this.port ? undefined : this.build({ parts, sampleRate: this.sampleRate });
      if (number === this.lastRefresh && this.port) this.load(this.port, parts);
      else if (number === this.lastRefresh && built) this.open(built);
      if (number !== this.lastRefresh) this.isStale = true;
    }
  }

  /** Call this once the engine has fallen silent. It lets go of the samples that it no longer plays. */
  releaseSamples(): void {
    if (!this.compiler.holdsSamples()) return;
    if (this.entries.length === 0) this.close();
    else this.isStale = true;
  }

  /** Drops the engine. */
  close(): void {
    this.compiler.forgetRingingGraphs();
    this.port = undefined;
    this.sent = 0;
    this.hasFault = false;
    this.tracker.reports.length = 0;
  }

  seek(beat: number): void {
    const number = ++this.lastNumber;
    this.tracker.awaitSeek(number, beat);
    this.send(SongCommand.Seek, beat, number);
  }

  stop(): void {
    this.tracker.awaitSeek(Number.NaN, 0);
    this.send(SongCommand.Stop);
  }

  setPaused(isPaused: boolean): void {
    this.isPaused = isPaused;
    this.send(SongCommand.Pause, Number(isPaused));
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    this.send(SongCommand.Speed, speed);
  }

  setSemitones(semitones: number): void {
    this.semitones = semitones;
    this.send(SongCommand.Transpose, semitones);
  }

  fadeTrack(track: number, level: number, seconds: number): void {
    this.fadeLevels.set(track, level);
    this.send(SongCommand.Fade, track, level, seconds);
  }

  /**
   * Returns the peaks that the previous call asked for, and asks for the next. A track that was
   * silent has no entry.
   */
  takePeaks(): readonly number[] {
    this.collect();
    const { peaks } = this;
    this.peaks = [];
    if (this.port?.status(Status.Received) === this.sent) this.send(SongCommand.ReportPeaks);
    return peaks;
  }

  /** Whether the engine plays or fades, or has yet to take in a command. */
  isBusy(): boolean {
    const { port } = this;
    return (
      port !== undefined &&
      (port.status(Status.Received) < this.sent || port.status(Status.Busy) === 1)
    );
  }

  /** Passes the engine's reports to the tracker. */
  collect(): void {
    for (let report = this.port?.takeReport(); report; report = this.port?.takeReport()) {
      if (report.kind === Report.Fault) this.hasFault = true;
      else if (report.kind === SongReport.Peak)
        this.peaks[report.a] = Math.max(this.peaks[report.a] ?? 0, report.b);
      else this.tracker.reports.push(report);
    }
  }

  /** A fade stays with its track when an edit gives that another index, as it does in the engine. */
  private moveFades(): void {
    const [{ queueId, composition }] = this.entries;
    const trackIds = composition.tracks.map(({ id }) => id);
    const oldIds = this.faded?.queueId === queueId ? this.faded.trackIds : [];
    const moved = [...this.fadeLevels].map(([index, level]): [number, number] => [
      index < oldIds.length ? trackIds.indexOf(oldIds[index]) : index,
      level,
    ]);
    this.fadeLevels = new Map(moved.filter(([index]) => index >= 0));
    this.faded = { queueId, trackIds };
  }

  private open(port: Port): void {
    port.deliver(CAPACITY);
    this.port = port;
    this.setPaused(this.isPaused);
    this.setSpeed(this.speed);
    this.setSemitones(this.semitones);
    for (const [track, level] of this.fadeLevels) this.fadeTrack(track, level, 0);
  }

  private load(port: Port, parts: readonly Part[]): void {
    port.load(parts);
    this.collect();
    // A sequence that was queued and then replaced matters only if the engine got to it first.
    const reached = this.tracker.reports
      .filter(({ kind }) => kind === SongReport.ChangedOver)
      .map(({ b }) => b);
    this.entries = this.entries.filter(
      ({ queueId }, i, all) => i === 0 || i === all.length - 1 || reached.includes(queueId),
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
