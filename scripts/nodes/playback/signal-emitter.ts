import { host, type Variant } from "../../binding";
import type { Controller } from "../../control/controller";
import { Report } from "../../engine/protocol";
import type { CompiledEngine } from "./compiled-engine";

/** Turns the engine's reports into the synth's signals. */
export class SignalEmitter {
  constructor(
    private readonly node: Variant,
    private readonly controller: Controller<CompiledEngine>,
  ) {}

  /** Whether the engine has fallen silent, but the last of its sound has yet to be mixed. */
  owesFinished(): boolean {
    const channel = this.controller.channel;
    channel?.collect();
    return channel?.reports.some(({ kind }) => kind === Report.Finished) ?? false;
  }

  /**
   * Emits what happened up to `seconds`. A deferred signal comes at the end of the frame, on the
   * main thread and outside the node's own code, so its handler may do anything to the node.
   */
  emitSignals(seconds: number, isDeferred: boolean): void {
    const reports = this.controller.channel?.reports ?? [];
    const undue = reports.findIndex((report) => report.seconds > seconds);
    for (const { kind, a: note } of reports.splice(0, undue < 0 ? reports.length : undue)) {
      if (kind === Report.NoteStarted) this.emit(isDeferred, "note_started", note);
      else if (kind === Report.NoteReleased) this.emit(isDeferred, "note_released", note);
      else if (kind === Report.Finished) this.emit(isDeferred, "finished");
    }
  }

  private emit(isDeferred: boolean, signal: string, ...values: number[]): void {
    if (isDeferred || !host.isMainThread())
      this.node.call("call_deferred", "emit_signal", signal, ...values);
    else this.node.callOnLeaving("emit_signal", signal, ...values);
  }
}
