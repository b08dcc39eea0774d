import { host, type Variant } from "../../binding";
import { undoManager } from "../sound/undo";
import { now } from "../widgets/controls";
import type { SoundDocument } from "./sound-document";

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
  private editedId = 0n;
  private soundKey = "";

  constructor(
    private readonly soundDocument: SoundDocument,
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
    const { edited, preview } = this.soundDocument;
    const editedId = edited.object.objectId();
    if (this.hasHistoryMoved || editedId !== this.editedId) {
      const soundKey = edited.soundKey();
      const isEdit =
        this.hasHistoryMoved &&
        (editedId === this.editedId || this.soundDocument.origin() !== undefined);
      // A sound that is auditioned always plays, even if the sketch already had that sound.
      if (editedId !== this.editedId && this.soundDocument.isSketch()) this.soundKey = "";
      this.isOwed = isOn && isEdit && (this.isOwed || soundKey !== this.soundKey);
      this.soundKey = soundKey;
      this.editedId = editedId;
      this.hasHistoryMoved = false;
    }
    if (!this.isOwed || now() < this.playedSeconds + RETRIGGER_SECONDS) return;
    this.isOwed = false;
    this.playedSeconds = now();
    if (!preview.isGoingOn()) preview.play(edited);
  }
}
