import { GodotObject, instantiate, type Variant } from "../../binding";
import type { Synth } from "../../nodes/synth";
import type { EditedSound } from "./edited-sound";

const OUTPUT_AUDIO_THREAD = 1;
/** A note counts as over after this much silence. */
const SILENCE_SECONDS = 0.15;

/**
 * Plays the edited sound on a synth that belongs to the editor, so the edited scene is never
 * touched.
 */
export class Preview {
  /** A synth has no `loop` of its own. */
  loopsSynths = false;
  private edited: EditedSound | undefined;
  private synth: Variant | undefined;
  private followedKey = "";
  private readonly heldNotes = new Set<number>();
  /** When the latest whole note began and when it was last found sounding, on the synth's clock. */
  private note: { startSeconds: number; soundingSeconds: number; isLoop: boolean } | undefined;

  constructor(private readonly parent: Variant) {}

  loops(edited: EditedSound): boolean {
    return edited.isPatch ? edited.object.get("loop") : this.loopsSynths;
  }

  /** Plays one whole note at `frequency`, or a loop as a player would. */
  play(edited: EditedSound): void {
    // Only a MonoSynth's note follows `frequency` while it sounds.
    const synth = this.synthFor(edited, false);
    this.stop();
    const startSeconds = synth.call<number>("get_time");
    const isLoop = this.loops(edited);
    if (isLoop) (GodotObject.of(synth) as Synth).holdUntilSilent();
    else synth.call("trigger", edited.noteSeconds());
    this.note = { startSeconds, soundingSeconds: startSeconds, isLoop };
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
    return this.heldNotes.size > 0 || this.note?.isLoop === true;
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
    const isOver = seconds > note.soundingSeconds + SILENCE_SECONDS;
    if (note.isLoop && !this.loops(edited)) {
      note.isLoop = false;
      synth.call("note_off");
    } else if (isOver && note.isLoop) this.play(edited);
    else if (isOver) this.note = undefined;
  }

  private follow(edited: EditedSound, synth: Variant): void {
    const key = edited.soundKey();
    if (key !== this.followedKey) synth.call("apply_patch", edited.toHeardPatch());
    this.followedKey = key;
    if (edited.isPatch) return;
    for (const name of ["volume_db", "bus"]) {
      if (synth.get(name) !== edited.object.get(name))
        synth.call("set", name, edited.object.get(name));
    }
  }

  private synthFor(edited: EditedSound, isPolyphonic = edited.isPolyphonic): Variant {
    const className = isPolyphonic ? "PolySynth" : "MonoSynth";
    if (!this.synth?.call("is_class", className) || !edited.is(this.edited)) {
      this.dropSynth();
      this.edited = edited;
      this.synth = instantiate(className);
      this.synth.call("set_output_mode", OUTPUT_AUDIO_THREAD);
      this.parent.call("add_child", this.synth);
    }
    this.follow(edited, this.synth as Variant);
    return this.synth as Variant;
  }

  private dropSynth(): void {
    this.stop();
    this.synth?.call("queue_free");
    this.synth = undefined;
    this.edited = undefined;
    this.followedKey = "";
  }
}
