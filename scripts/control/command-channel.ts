import { InputError } from "../checks";
import {
  type Command,
  NOW,
  type Parameter,
  Report,
  SETUP_PARAMETERS,
  Setup,
  Status,
} from "../engine/protocol";
import type { CompiledGraph } from "../graph/compile";
import { MAX_PENDING_EVENTS } from "../parameters/limits";
import type { Sound } from "../parameters/table";
import {
  type EnginePort,
  type EngineReport,
  type LineValues,
  setupOf,
  type Words,
} from "./engine-port";

export const FIRST_CAPACITY = 64;

/** The settings that decide how much memory an engine needs. Changing one gives it new parts. */
export interface EngineConfig {
  readonly graph: CompiledGraph;
  /** The initial values of the graph's lines. */
  readonly lines: LineValues;
  /** How many voices may sound at once. 0 for a monophonic synth. */
  readonly voiceLimit: number;
  /** How many commands may be on their way, or waiting for their time. */
  readonly capacity: number;
}

export function partsOf(
  config: EngineConfig,
  sound?: Sound,
  midiValues?: ReadonlyMap<Parameter, number>,
): [Words, CompiledGraph] {
  const setup = setupOf(config.graph, config.lines, sound);
  setup[Setup.VoiceLimit] = config.voiceLimit;
  setup[Setup.Events] = config.capacity;
  for (const [index, value] of midiValues ?? []) setup[SETUP_PARAMETERS + index] = value;
  return [setup, config.graph];
}

/** Sends commands to an engine, making room first, so that rendering never has to allocate. */
export class CommandChannel<Port extends EnginePort> {
  /** The reports, oldest first. The owner removes those that it has dealt with. */
  readonly reports: EngineReport[] = [];
  /** The number of commands that have been sent. */
  sent = 0;
  /** This is called with each report as soon as it arrives. */
  onReport: ((report: EngineReport) => void) | undefined;
  /**
   * The number of commands that had been carried out at the latest `collect`. Later ones may still
   * have reports in the port.
   */
  private retired = 0;

  constructor(
    readonly port: Port,
    public config: EngineConfig,
  ) {
    port.deliver(config.capacity);
  }

  /** Sends a command that is carried out at once. */
  send(kind: Command, a = 0, b = 0, c = 0): void {
    this.schedule(kind, NOW, a, b, c);
  }

  schedule(kind: Command, seconds: number, a = 0, b = 0, c = 0): void {
    if (this.sent - this.retired >= this.config.capacity - 1) this.makeRoom();
    if (seconds >= 0 && this.sent - this.retired >= MAX_PENDING_EVENTS) {
      this.deliver();
      if (this.port.status(Status.Waiting) >= MAX_PENDING_EVENTS) {
        throw new InputError(
          `Too many events are pending. The limit is ${MAX_PENDING_EVENTS}; stop() drops them.`,
        );
      }
    }
    this.sent++;
    this.port.send(kind, seconds, a, b, c);
  }

  /** Gives the engine a new configuration. Sounding voices go on unless their program changes. */
  reconfigure(changes: Partial<EngineConfig>): void {
    for (let old: EngineConfig | undefined; old !== this.config; ) {
      old = this.config;
      const config = { ...old, ...changes };
      this.port.deliver(config.capacity);
      this.port.load(partsOf(config));
      // Another thread may have changed the configuration meanwhile, and then both changes are loaded.
      if (this.config === old) old = this.config = config;
    }
  }

  /** Has a command carried out now, and returns a word of the status that follows. */
  ask(kind: Command, a: number, word: Status): number {
    this.send(kind, a);
    this.deliver();
    return this.port.status(word);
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

  /** Whether any report is waiting. It is cheaper than `collect`, and is called each frame. */
  hasReports(): boolean {
    this.takeReports();
    return this.reports.length > 0;
  }

  collect(): void {
    this.retired = this.port.status(Status.Retired);
    this.takeReports();
  }

  /**
   * Moves the waiting reports to a later time, for when their sound will be heard later than
   * planned.
   */
  delayReports(seconds: number): void {
    this.collect();
    for (const report of this.reports) report.seconds += seconds;
  }

  private takeReports(): void {
    for (let report = this.port.takeReport(); report; report = this.port.takeReport()) {
      this.onReport?.(report);
      if (report.kind < Report.Ran) this.reports.push(report);
    }
  }

  private makeRoom(): void {
    this.collect();
    if (this.isHalfFull()) this.deliver();
    const capacity = Math.min(4 * this.config.capacity, MAX_PENDING_EVENTS + FIRST_CAPACITY);
    if (this.isHalfFull() && capacity > this.config.capacity) this.reconfigure({ capacity });
  }

  private isHalfFull(): boolean {
    return this.sent - this.retired >= this.config.capacity / 2;
  }

  /**
   * Has the engine receive all commands that were sent, even if no thread is rendering it at
   * present.
   */
  deliver(): void {
    if (!this.hasArrived(this.sent)) this.port.deliver(this.config.capacity);
    this.collect();
  }
}
