import { instantiate, type Variant } from "../binding";
import type { Subject } from "./subject";

const OUTPUT_AUDIO_THREAD = 1;

/**
 * Sounds a subject on a synth of the editor's own, so the edited scene is never touched. It
 * outlives the panels, which keeps a note held while the inspector is rebuilt.
 */
export class Preview {
  /** Whether notes go on after the mouse is let go. */
  isHolding = false;
  private subject: Subject | undefined;
  private synth: Variant | undefined;
  private readonly heldNotes = new Set<number>();

  constructor(private readonly parent: Variant) {}

  play(subject: Subject): void {
    const synth = this.synthFor(subject);
    this.releaseAll();
    synth.call("trigger", this.isHolding ? -1 : subject.noteSeconds());
  }

  /** While holding, a second press lets a key go. */
  press(subject: Subject, note: number): void {
    const synth = this.synthFor(subject);
    if (this.heldNotes.delete(note)) {
      synth.call("note_off", note);
      return;
    }
    if (!subject.isPolyphonic) this.releaseAll();
    this.heldNotes.add(note);
    synth.call("note_on", note);
  }

  lift(): void {
    if (!this.isHolding) this.releaseAll();
  }

  isDown(subject: Subject, note: number): boolean {
    return subject.is(this.subject) && this.heldNotes.has(note);
  }

  stop(): void {
    this.heldNotes.clear();
    this.synth?.call("stop");
  }

  /** Makes an edit heard. */
  follow(subject: Subject): void {
    if (!subject.is(this.subject)) return;
    this.synth?.call("apply_patch", subject.toPatch());
    if (subject.isPatch) return;
    for (const name of ["volume_db", "bus"])
      this.synth?.call("set", name, subject.object.get(name));
  }

  stopUnlessFor(shown: readonly Subject[]): void {
    if (this.subject && !shown.some((subject) => subject.is(this.subject))) this.dropSynth();
  }

  private releaseAll(): void {
    this.heldNotes.clear();
    this.synth?.call("note_off");
  }

  private synthFor(subject: Subject): Variant {
    if (!this.synth || !subject.is(this.subject)) {
      this.dropSynth();
      this.subject = subject;
      this.synth = instantiate(subject.isPolyphonic ? "PolySynth" : "MonoSynth");
      this.synth.call("set_output_mode", OUTPUT_AUDIO_THREAD);
      this.parent.call("add_child", this.synth);
    }
    this.follow(subject);
    return this.synth;
  }

  private dropSynth(): void {
    this.stop();
    this.synth?.call("queue_free");
    this.synth = undefined;
    this.subject = undefined;
  }
}
