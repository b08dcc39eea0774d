import { host, type Variant } from "../../binding";
import { undoManager } from "../sound/undo";
import { now } from "../widgets/controls";
import type { Desk } from "./desk";

/** A slider that is being dragged starts the note this often at most. */
const RETRIGGER_SECONDS = 0.3;

/**
 * Plays the sound after each edit. It watches the undo history, which tells the user's edits from
 * an animation's changes.
 */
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

  /** This is called each frame. */
  update(isOn: boolean): void {
    const { subject, preview } = this.desk;
    const subjectId = subject.object.objectId();
    if (this.hasHistoryMoved || subjectId !== this.subjectId) {
      const soundKey = subject.soundKey();
      const isEdit =
        this.hasHistoryMoved && (subjectId === this.subjectId || this.desk.origin() !== undefined);
      // A sound that is auditioned always plays, even if the sketch already had that sound.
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
