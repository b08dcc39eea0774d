import { GodotObject, instantiate, type Variant } from "../../binding";
import type { SynthSequencer } from "../../nodes/synth-sequencer";
import { on } from "../widgets/controls";
import { NoteChange } from "./note-change";
import { newNote } from "./notes";
import { isKit, type SongDocument } from "./song-document";

const OUTPUT_AUDIO_THREAD = 1;
const TAP_SECONDS = 0.25;
/** A patch on its own is this much louder than it is in a song. */
const SONG_DECIBELS = -13;
const COUNT_IN = {
  note: 93,
  seconds: 0.03,
  patch: { decay: 0.04, sustain: 0, release: 0.02, attack: 0, amplitude: 0.3 },
};
const SOLO_FADE_SECONDS = 0.02;

/** Plays the song that is being edited, sounds single notes of its current track, and records them. */
export class SongPlayer {
  /** The ids of the soloed tracks. Solo is not a part of the song, and is not saved. */
  readonly solos = new Set<number>();
  private readonly sequencer = instantiate("SynthSequencer");
  private readonly metronome = instantiate("MonoSynth");
  private readonly synth = instantiate("PolySynth");
  private synthKey = "";
  private soloKey = "";
  /** For each key that is down: its velocity, and while recording the beat that it went down on. */
  private readonly held = new Map<number, { velocity: number; beat: number | undefined }>();
  private take: NoteChange | undefined;

  /** `grid` is what recorded notes snap to. */
  constructor(
    private readonly document: SongDocument,
    parent: Variant,
    private readonly grid: () => { snapped(beat: number): number; stepBeats: number },
  ) {
    for (const [name, value] of Object.entries(COUNT_IN.patch))
      this.metronome.call("set", name, value);
    for (const synth of [this.metronome, this.synth])
      synth.call("set_output_mode", OUTPUT_AUDIO_THREAD);
    for (const node of [this.sequencer, this.metronome, this.synth]) parent.call("add_child", node);
    on(this.sequencer, "beat", (index: number) => {
      if (index < 0) this.metronome.call("play_note", COUNT_IN.note, COUNT_IN.seconds);
    });
  }

  play(fromBeat: number): void {
    if (!this.isOnDocument()) this.sequencer.call("set_sequence", this.document.subject);
    this.followSolos();
    this.sequencer.call("play", fromBeat);
  }

  stop(): void {
    this.endTake();
    this.sequencer.call("set_sequence", null);
  }

  /**
   * Returns the playing position, which is negative during the count-in, or undefined while the
   * song is stopped.
   */
  beat(): number | undefined {
    return this.sequencer.call("is_playing") ? this.sequencer.call<number>("get_beat") : undefined;
  }

  /** Starts recording, after a count-in of one bar unless the song is already playing. */
  record(): void {
    const { document } = this;
    if (this.take || !document.track || !document.checkEditable()) return;
    this.take = new NoteChange(document, document.track, "Record Notes");
    if (this.beat() === undefined) this.play(-Math.ceil(document.song.beatsPerBar));
  }

  isRecording(): boolean {
    return this.take !== undefined;
  }

  /** Ends the recording. All that was recorded is one undo step. */
  endTake(): void {
    for (const key of [...this.held.keys()]) this.lift(key);
    const { take } = this;
    this.take = undefined;
    take?.commit();
  }

  /** Previews a note briefly, unless the song is playing. */
  tap(key: number, velocity: number): void {
    if (this.beat() === undefined) this.sound(key, velocity, TAP_SECONDS);
  }

  press(key: number, velocity: number): void {
    this.lift(key);
    this.held.set(key, { velocity, beat: this.take && this.beat() });
    this.sound(key, velocity, undefined);
  }

  lift(key: number): void {
    const { velocity = 0, beat } = this.held.get(key) ?? {};
    if (!this.held.delete(key)) return;
    this.synth.call("note_off", key);
    if (beat === undefined || !this.take) return;
    const [grid, { song }] = [this.grid(), this.document];
    const [endBeat, start] = [song.endBeat(), grid.snapped(beat)];
    const lifted = this.beat() ?? endBeat;
    const beats = grid.snapped((lifted >= beat ? lifted : endBeat) - beat);
    // A note that is played just before the loop wraps round belongs on the loop's first beat.
    const place = song.loop && start >= endBeat ? song.usableLoopStart() : start;
    if (place >= 0)
      this.take.setNotes([
        ...this.take.notes,
        newNote(place + 0, Math.max(beats, grid.stepBeats), key, velocity),
      ]);
  }

  isDown(key: number): boolean {
    return this.held.has(key);
  }

  /** Each track's peak since the last call. */
  takePeaks(): readonly number[] {
    return this.beat() === undefined
      ? []
      : (GodotObject.of(this.sequencer) as SynthSequencer).takePeaks();
  }

  /** This is called each frame. */
  update(): void {
    if (this.sequencer.get("sequence") && !(this.isOnDocument() && this.beat() !== undefined))
      this.stop();
    else if (this.beat() !== undefined) this.followSolos();
  }

  private isOnDocument(): boolean {
    return (
      this.sequencer.get<Variant | null>("sequence")?.objectId() ===
      this.document.subject.objectId()
    );
  }

  private followSolos(): void {
    const { tracks } = this.document.song;
    const hasSolo = tracks.some(({ id }) => this.solos.has(id));
    const levels = tracks.map(({ id }) => Number(!hasSolo || this.solos.has(id)));
    if (levels.join() === this.soloKey) return;
    this.soloKey = levels.join();
    for (const [index, level] of levels.entries())
      this.sequencer.call("set_track_volume", index, level, SOLO_FADE_SECONDS);
  }

  /** Sounds a note for `seconds`, or until its key is lifted if that is undefined. */
  private sound(key: number, velocity: number, seconds: number | undefined): void {
    const { document, synth } = this;
    const { track } = document;
    if (!track) return;
    const bank = document.bank();
    const synthKey = `${bank?.objectId()} ${track.patch ? document.sequence.edits : ""} ${track.id} ${track.program} ${track.variation} ${isKit(track) && key}`;
    if (synthKey !== this.synthKey) {
      const patch =
        track.patch ??
        bank?.call(
          isKit(track) ? "get_drum" : "get_patch",
          isKit(track) ? key : track.program,
          track.variation,
        );
      if (!patch) return;
      synth.call("apply_patch", patch);
      this.synthKey = synthKey;
    }
    const followsMidi = !track.patch || track.followsMidi;
    const level = followsMidi ? velocity * velocity : velocity;
    synth.call("set_volume_db", followsMidi ? SONG_DECIBELS : 0);
    if (isKit(track)) synth.call("trigger", TAP_SECONDS, level);
    else if (seconds) synth.call("play_note", key, seconds, level);
    else synth.call("note_on", key, level);
  }
}
