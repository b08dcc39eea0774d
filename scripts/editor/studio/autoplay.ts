import { host, type Variant } from "../../binding";
import { undoManager } from "../sound/undo";
import { now } from "../widgets/controls";
import type { Desk } from "./desk";

/** A slider that is being dragged starts the note this often at most. */
const RETRIGGER_SECONDS = 0.3;

/** Plays the sound after each edit. Only the undo history tells an edit from an animation's work. */
export class Autoplay {
  private hasHistoryMoved = false;
  private isOwed = false;
  private playedSeconds = 0;
  private subjectId = 0n;
  private soundKey = "";

  constructor(
    private readonly desk: Desk,
    owner: Variant,
  ) {
    const onMove = host.callable(owner, () => {
      this.hasHistoryMoved = true;
    });
    for (const signal of ["history_changed", "version_changed"])
      undoManager().call("connect", signal, onMove);
  }

  /** Called each frame. */
  update(isOn: boolean): void {
    const { subject, preview } = this.desk;
    const subjectId = subject.object.objectId();
    if (this.hasHistoryMoved || subjectId !== this.subjectId) {
      const soundKey = subject.soundKey();
      const isEdit =
        this.hasHistoryMoved && (subjectId === this.subjectId || this.desk.origin() !== undefined);
      // A sound that is tried plays, even if the sketch had it already.
      if (subjectId !== this.subjectId && this.desk.isSketch()) this.soundKey = "";
      this.isOwed = isOn && isEdit && (this.isOwed || soundKey !== this.soundKey);
      this.soundKey = soundKey;
      this.subjectId = subjectId;
      this.hasHistoryMoved = false;
    }
    if (!this.isOwed || now() < this.playedSeconds + RETRIGGER_SECONDS) return;
    this.isOwed = false;
    this.playedSeconds = now();
    if (!preview.isGoingOn()) preview.play(subject);
  }
}
