import { instantiate, type Variant } from "../../binding";
import type { Subject } from "./subject";

const OUTPUT_AUDIO_THREAD = 1;
const LOOP_GAP_SECONDS = 0.15;
/** A loop does not wait longer than this for a tail to end. */
const LONGEST_LOOP_TAIL_SECONDS = 2;

/**
 * Plays the edited sound on a synth that belongs to the editor, so the edited scene is never
 * touched.
 */
export class Preview {
  isLooping = false;
  private subject: Subject | undefined;
  private synth: Variant | undefined;
  private followedKey = "";
  private readonly heldNotes = new Set<number>();
  /** When the latest whole note began and when it was last found sounding, on the synth's clock. */
  private note: { startSeconds: number; soundingSeconds: number } | undefined;

  constructor(private readonly parent: Variant) {}

  /** Plays one whole note at `frequency`. */
  play(subject: Subject): void {
    const synth = this.synthFor(subject);
    this.stop();
    const startSeconds = synth.call<number>("get_time");
    synth.call("trigger", subject.noteSeconds());
    this.note = { startSeconds, soundingSeconds: startSeconds };
  }

  press(subject: Subject, note: number): void {
    this.synthFor(subject).call("note_on", note);
    this.heldNotes.add(note);
  }

  lift(note: number): void {
    if (this.heldNotes.delete(note)) this.synth?.call("note_off", note);
  }

  handleMidi(subject: Subject, event: Variant): void {
    this.synthFor(subject).call("handle_midi", event);
  }

  isDown(note: number): boolean {
    return this.heldNotes.has(note);
  }

  /** Whether an edit will be heard without a new note. */
  isGoingOn(): boolean {
    return this.heldNotes.size > 0 || (this.isLooping && this.note !== undefined);
  }

  /** Returns how much of the whole note has been heard, or -1 if it is not playing. */
  seconds(subject: Subject): number {
    if (!this.note || !this.synth || !subject.is(this.subject)) return -1;
    return this.synth.call<number>("get_playback_time") - this.note.startSeconds;
  }

  stop(): void {
    this.heldNotes.clear();
    this.note = undefined;
    this.synth?.call("stop");
  }

  /** This is called each frame, with the sounds that are visible. */
  update(shown: readonly Subject[]): void {
    const { subject, synth, note } = this;
    if (!subject || !synth) return;
    if (!shown.some((each) => each.is(subject))) {
      this.dropSynth();
      return;
    }
    this.follow(subject, synth);
    if (!note) return;
    const seconds = synth.call<number>("get_time");
    if (synth.call("is_sounding")) note.soundingSeconds = seconds;
    const isOver = seconds > note.soundingSeconds + LOOP_GAP_SECONDS;
    const isDue =
      isOver || seconds > note.startSeconds + subject.noteSeconds() + LONGEST_LOOP_TAIL_SECONDS;
    if (this.isLooping && isDue && this.heldNotes.size === 0) this.play(subject);
    else if (isOver) this.note = undefined;
  }

  private follow(subject: Subject, synth: Variant): void {
    const key = subject.soundKey();
    if (key !== this.followedKey) synth.call("apply_patch", subject.toPatch());
    this.followedKey = key;
    if (subject.isPatch) return;
    for (const name of ["volume_db", "bus"]) {
      if (synth.get(name) !== subject.object.get(name))
        synth.call("set", name, subject.object.get(name));
    }
  }

  private synthFor(subject: Subject): Variant {
    if (!this.synth || !subject.is(this.subject)) {
      this.dropSynth();
      this.subject = subject;
      this.synth = instantiate(subject.isPolyphonic ? "PolySynth" : "MonoSynth");
      this.synth.call("set_output_mode", OUTPUT_AUDIO_THREAD);
      this.parent.call("add_child", this.synth);
    }
    this.follow(subject, this.synth);
    return this.synth;
  }

  private dropSynth(): void {
    this.stop();
    this.synth?.call("queue_free");
    this.synth = undefined;
    this.subject = undefined;
    this.followedKey = "";
  }
}
