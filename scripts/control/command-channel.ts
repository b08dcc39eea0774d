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
  type Blueprint,
  type EnginePort,
  type EngineReport,
  type LineValues,
  type PortBuilder,
  setupOf,
} from "./engine-port";

export const FIRST_CAPACITY = 64;

/** What decides how much memory an engine has. */
export interface Rig {
  readonly graph: CompiledGraph;
  /** Where its lines start. */
  readonly lines: LineValues;
  /** The rate that its delay lines are sized for. */
  readonly sampleRate: number;
  readonly voices: number;
  /** How many of the voices may sound at once. 0 for a monophonic synth. */
  readonly voiceLimit: number;
  /** How many commands may be on their way, or waiting for their time. */
  readonly capacity: number;
}

export function blueprintOf(
  rig: Rig,
  sound?: Sound,
  midiValues?: ReadonlyMap<Parameter, number>,
): Blueprint {
  const setup = setupOf(rig.graph, rig.lines, sound);
  setup[Setup.Voices] = rig.voices;
  setup[Setup.VoiceLimit] = rig.voiceLimit;
  setup[Setup.Events] = rig.capacity;
  for (const [index, value] of midiValues ?? []) setup[SETUP_PARAMETERS + index] = value;
  return { parts: [setup, rig.graph], sampleRate: rig.sampleRate };
}

/** Sends commands to an engine, making room first, so that rendering never has to allocate. */
export class CommandChannel<Port extends EnginePort> {
  /** Oldest first. The owner removes those that it has dealt with. */
  readonly reports: EngineReport[] = [];
  /** Commands sent so far, of every kind. */
  sent = 0;
  /** Hears of each report as soon as it has come. */
  eavesdropper: ((report: EngineReport) => void) | undefined;
  /** As of the latest `collect`. Commands after these may still have reports in the port. */
  private retired = 0;

  constructor(
    readonly port: Port,
    public rig: Rig,
    private readonly build: PortBuilder<Port>,
  ) {
    port.deliver(rig.capacity);
  }

  /** For a command that is done with at once. */
  send(kind: Command, a = 0, b = 0, c = 0): void {
    this.schedule(kind, NOW, a, b, c);
  }

  schedule(kind: Command, seconds: number, a = 0, b = 0, c = 0): void {
    if (this.sent - this.retired >= this.rig.capacity - 1) this.makeRoom();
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

  /**
   * Builds a second engine while this one plays on, and then changes over. Sounding voices go on
   * if the new rig has them too.
   */
  refit(changes: Partial<Rig>): void {
    for (;;) {
      const old = this.rig;
      const rig = { ...old, ...changes };
      const built = this.build(blueprintOf(rig));
      // Another thread may have changed the rig during the build.
      if (this.rig !== old) continue;
      const isSameProgram = rig.graph === old.graph && rig.sampleRate === old.sampleRate;
      this.port.deliver(rig.capacity);
      this.port.adopt(built, rig.voiceLimit, isSameProgram && rig.voices >= old.voices);
      this.rig = rig;
      return;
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

  /** Cheaper than `collect`, for each frame. */
  hasReports(): boolean {
    this.takeReports();
    return this.reports.length > 0;
  }

  collect(): void {
    this.retired = this.port.status(Status.Retired);
    this.takeReports();
  }

  /** For reports of sound that will be heard later than the engine took it to be. */
  delayReports(seconds: number): void {
    this.collect();
    for (const report of this.reports) report.seconds += seconds;
  }

  private takeReports(): void {
    for (let report = this.port.takeReport(); report; report = this.port.takeReport()) {
      this.eavesdropper?.(report);
      if (report.kind < Report.Ran) this.reports.push(report);
    }
  }

  private makeRoom(): void {
    this.collect();
    if (this.isHalfFull()) this.deliver();
    const capacity = Math.min(4 * this.rig.capacity, MAX_PENDING_EVENTS + FIRST_CAPACITY);
    if (this.isHalfFull() && capacity > this.rig.capacity) this.refit({ capacity });
  }

  private isHalfFull(): boolean {
    return this.sent - this.retired >= this.rig.capacity / 2;
  }

  /** Hands over what is on its way, even if no thread renders at present. */
  deliver(): void {
    if (!this.hasArrived(this.sent)) this.port.deliver(this.rig.capacity);
    this.collect();
  }
}
