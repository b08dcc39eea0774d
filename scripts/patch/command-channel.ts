import { InputError } from "../checks";
import { type Command, NOW, Status } from "../engine/protocol";
import type { CompiledGraph } from "./compile";
import type { EnginePort, EngineReport } from "./engine-port";
import { MAX_PENDING_EVENTS } from "./limits";

const FIRST_CAPACITY = 64;

/** Sends commands to an engine, making room first, so that rendering never has to allocate. */
export class CommandChannel<Port extends EnginePort> {
  /** Oldest first. The owner removes those that it has dealt with. */
  readonly reports: EngineReport[] = [];
  /** Commands sent so far, of every kind. */
  sent = 0;
  private capacity = 0;
  /** As of the latest `collect`. Commands after these may still have reports in the port. */
  private retired = 0;

  constructor(readonly port: Port) {
    this.reserve(FIRST_CAPACITY);
  }

  /** For a command that is done with at once. */
  send(kind: Command, a = 0, b = 0, c = 0): void {
    this.makeRoom();
    this.sent++;
    this.port.send(kind, NOW, a, b, c);
  }

  /** For a command that may wait for its time, or leave a note's end waiting. */
  schedule(kind: Command, seconds: number, a = 0, b = 0, c = 0): void {
    if (this.sent - this.retired >= MAX_PENDING_EVENTS) {
      this.deliver();
      if (this.port.status(Status.Waiting) >= MAX_PENDING_EVENTS) {
        throw new InputError(
          `Too many events are pending. The limit is ${MAX_PENDING_EVENTS}; stop() drops them.`,
        );
      }
    }
    this.makeRoom();
    this.sent++;
    this.port.send(kind, seconds, a, b, c);
  }

  configure(kind: Command, a: number): void {
    this.makeRoom();
    this.sent++;
    this.port.configure(kind, a);
  }

  load(graph: CompiledGraph): void {
    this.makeRoom();
    this.sent++;
    this.port.load(graph);
  }

  /** Whether the status already shows the effect of the first `count` commands. */
  hasArrived(count: number): boolean {
    return this.port.status(Status.Received) >= count;
  }

  /** Whether a command has yet to be carried out, or a report to be dealt with. */
  hasPending(): boolean {
    this.collect();
    return this.retired < this.sent || this.reports.length > 0;
  }

  /** Cheaper than `collect`, for each frame. */
  hasReports(): boolean {
    const report = this.port.takeReport();
    if (report) this.reports.push(report);
    return this.reports.length > 0;
  }

  collect(): void {
    this.retired = this.port.status(Status.Retired);
    for (let report = this.port.takeReport(); report; report = this.port.takeReport()) {
      this.reports.push(report);
    }
  }

  private makeRoom(): void {
    if (this.sent - this.retired < this.capacity - 1) return;
    this.collect();
    if (this.sent - this.retired < this.capacity / 2) return;
    this.deliver();
    if (this.sent - this.retired >= this.capacity / 2) this.reserve(4 * this.capacity);
  }

  /** Hands over what is on its way, even if no thread renders at present. */
  private deliver(): void {
    if (!this.hasArrived(this.sent)) this.reserve(this.capacity);
    this.collect();
  }

  private reserve(capacity: number): void {
    this.capacity = Math.min(capacity, MAX_PENDING_EVENTS + FIRST_CAPACITY);
    this.sent++;
    this.port.reserve(this.capacity);
  }
}
