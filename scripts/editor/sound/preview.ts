import { instantiate, type Variant } from "../../binding";
import type { EditedSound } from "./edited-sound";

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
  private edited: EditedSound | undefined;
  private synth: Variant | undefined;
  private followedKey = "";
  private readonly heldNotes = new Set<number>();
  /** When the latest whole note began and when it was last found sounding, on the synth's clock. */
  private note: { startSeconds: number; soundingSeconds: number } | undefined;

  constructor(private readonly parent: Variant) {}

  /** Plays one whole note at `frequency`. */
  play(edited: EditedSound): void {
    const synth = this.synthFor(edited);
    this.stop();
    const startSeconds = synth.call<number>("get_time");
    synth.call("trigger", edited.noteSeconds());
    this.note = { startSeconds, soundingSeconds: startSeconds };
  }

  press(edited: EditedSound, note: number): void {
    this.synthFor(edited).call("note_on", note);
    this.heldNotes.add(note);
  }

  lift(note: number): void {
    if (this.heldNotes.delete(note)) this.synth?.call("note_off", note);
  }

  handleMidi(edited: EditedSound, event: Variant): void {
    this.synthFor(edited).call("handle_midi", event);
  }

  isDown(note: number): boolean {
    return this.heldNotes.has(note);
  }

  /** Whether an edit will be heard without a new note. */
  isGoingOn(): boolean {
    return this.heldNotes.size > 0 || (this.isLooping && this.note !== undefined);
  }

  /** Returns how much of the whole note has been heard, or -1 if it is not playing. */
  seconds(edited: EditedSound): number {
    if (!this.note || !this.synth || !edited.is(this.edited)) return -1;
    return this.synth.call<number>("get_playback_time") - this.note.startSeconds;
  }

  stop(): void {
    this.heldNotes.clear();
    this.note = undefined;
    this.synth?.call("stop");
  }

  /** This is called each frame, with the sounds that are visible. */
  update(shown: readonly EditedSound[]): void {
    const { edited, synth, note } = this;
    if (!edited || !synth) return;
    if (!shown.some((each) => each.is(edited))) {
      this.dropSynth();
      return;
    }
    this.follow(edited, synth);
    if (!note) return;
    const seconds = synth.call<number>("get_time");
    if (synth.call("is_sounding")) note.soundingSeconds = seconds;
    const isOver = seconds > note.soundingSeconds + LOOP_GAP_SECONDS;
    const isDue =
      isOver || seconds > note.startSeconds + edited.noteSeconds() + LONGEST_LOOP_TAIL_SECONDS;
    if (this.isLooping && isDue && this.heldNotes.size === 0) this.play(edited);
    else if (isOver) this.note = undefined;
  }

  private follow(edited: EditedSound, synth: Variant): void {
    const key = edited.soundKey();
    if (key !== this.followedKey) synth.call("apply_patch", edited.toPatch());
    this.followedKey = key;
    if (edited.isPatch) return;
    for (const name of ["volume_db", "bus"]) {
      if (synth.get(name) !== edited.object.get(name))
        synth.call("set", name, edited.object.get(name));
    }
  }

  private synthFor(edited: EditedSound): Variant {
    if (!this.synth || !edited.is(this.edited)) {
      this.dropSynth();
      this.edited = edited;
      this.synth = instantiate(edited.isPolyphonic ? "PolySynth" : "MonoSynth");
      this.synth.call("set_output_mode", OUTPUT_AUDIO_THREAD);
      this.parent.call("add_child", this.synth);
    }
    this.follow(edited, this.synth);
    return this.synth;
  }

  private dropSynth(): void {
    this.stop();
    this.synth?.call("queue_free");
    this.synth = undefined;
    this.edited = undefined;
    this.followedKey = "";
  }
}
