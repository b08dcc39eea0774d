import {
  GodotObject,
  instantiate,
  isInstanceOf,
  toStringArray,
  type Value,
  type Variant,
} from "../../binding";
import { DRUMS } from "../../engine/song/protocol";
import type { SynthSequence } from "../../nodes/synth-sequence";
import { programName } from "../../sequence/bank";
import type { Composition, Marker } from "../../sequence/composition";
import { MAX_NOTES, MAX_TRACKS } from "../../sequence/limits";
import type { Track } from "../../sequence/track";
import { contentKey } from "../document/content-key";
import { Document } from "../document/document";
import type { Kind } from "../document/kind";
import { fileOf, isImported, isSame, whyReadOnly } from "../document/ownership";
import { writeImportOptions } from "../import/midi-options";
import { fileSystem, titleOfFile } from "../sound/library";
import type { Values } from "../sound/undo";
import { editor, isEditorBusy, now, toast } from "../widgets/controls";
import { type Note, replaceNotes } from "./notes";
import { SCALE_METADATA, Scale } from "./scales";

const NEW_BEATS = 16;
const NEW_REVERB = 0.2;
const [FINGERED_BASS, PIANO] = [33, 0];
/** An imported song is imported again this long after the latest change to its mixer. */
const REIMPORT_SECONDS = 0.7;

function sequenceOf(stream: Variant): SynthSequence {
  return GodotObject.of(stream) as SynthSequence;
}

/**
 * Adds a track that follows MIDI's rules, so that any patch on it has the level of the bank's
 * instruments.
 */
function addTrack(song: Composition<Variant>, name: string, program: number): Track<Variant> {
  return Object.assign(song.track(song.addTrack(null, name)), {
    program,
    followsMidi: true,
    reverb: NEW_REVERB,
  });
}

const SONGS: Kind = {
  title: "Song",
  stored: { sketch: "song", prefix: "song_" },
  keyOf: contentKey,
  accepts: (stream) => isInstanceOf(stream, "SynthSequence"),
  makeNew() {
    const stream = instantiate("SynthSequence");
    sequenceOf(stream).edit((song) => {
      Object.assign(song, { loop: true, lengthBeats: NEW_BEATS });
      for (const [name, program] of Object.entries({
        Drums: DRUMS,
        Bass: FINGERED_BASS,
        Melody: PIANO,
      }))
        addTrack(song, name, program);
    }, true);
    return stream;
  },
  copy(stream) {
    const copy = stream.call<Variant>("duplicate");
    for (const [index, { patch }] of sequenceOf(copy).composition.tracks.entries())
      if (patch?.call("is_built_in")) copy.call("set_track_patch", index, patch.call("duplicate"));
    return copy;
  },
};

/** The song that the Song page works on. Each method that changes it is one step to undo. */
export class SongDocument extends Document {
  private trackIndex = 0;
  /** The imported songs whose mixer has changed, and when they are imported again. */
  private dueImports: { readonly songs: Variant[]; seconds: number } = { songs: [], seconds: 0 };

  constructor() {
    super(SONGS);
  }

  get sequence(): SynthSequence {
    return sequenceOf(this.subject);
  }

  get song(): Composition<Variant> {
    return this.sequence.composition;
  }

  /** The index of the track whose notes are edited. It is -1 in a song with no tracks. */
  get current(): number {
    return Math.min(this.trackIndex, this.song.tracks.length - 1);
  }

  set current(index: number) {
    this.trackIndex = index;
  }

  get track(): Track<Variant> | undefined {
    return this.song.tracks[this.current];
  }

  get scale(): Scale {
    const [root, index] = SCALE_METADATA.map((name) => Number(this.subject.get(name)) || 0);
    return new Scale(root, index);
  }

  set scale({ root, index }: Scale) {
    this.set("Set Scale", {
      [SCALE_METADATA[0]]: BigInt(root),
      [SCALE_METADATA[1]]: BigInt(index),
    });
  }

  /**
   * Returns whether the song's notes, tracks and timing can be changed. If not, it shows the
   * reason.
   */
  checkEditable(): boolean {
    const reason = whyReadOnly(this.subject);
    const problem = reason
      ? `This song ${reason}, so its notes cannot be changed. Press Editable Copy.`
      : this.sequence.problem();
    if (problem) toast(problem, true);
    return !problem;
  }

  isImported(): boolean {
    return isImported(this.subject);
  }

  /** An imported song's mixer can be changed, since its import options keep that. */
  override set(title: string, values: Values, merges = false): void {
    if (this.isImported() || !whyReadOnly(this.subject) || this.checkEditable())
      this.change({ title, object: this.subject, values, merges });
  }

  /**
   * Changes a track's notes without an undo step, for a drag or a recording that commits them at
   * its end.
   */
  preview(track: Track<Variant>, removed: readonly Note[], added: readonly Note[]): void {
    this.sequence.change(() => replaceNotes(track.events, removed, added));
  }

  replaceNotes(
    title: string,
    track: Track<Variant>,
    removed: readonly Note[],
    added: readonly Note[],
    isDone = false,
  ): void {
    if (removed.length + added.length === 0 || !this.checkEditable()) return;
    const { sequence, song } = this;
    if (
      !isDone &&
      song.tracks.reduce(
        (sum, { events }) => sum + events.noteCount,
        added.length - removed.length,
      ) > MAX_NOTES
    ) {
      toast(`The song is full. The limit is ${MAX_NOTES} notes.`, true);
      return;
    }
    const replacing = (old: readonly Note[], fresh: readonly Note[]) => (): void => {
      sequence.change(() => replaceNotes(track.events, old, fresh));
      // An undo shows the track whose notes it changes.
      this.current = Math.max(sequence.composition.tracks.indexOf(track), 0);
    };
    this.change({
      title,
      isDone,
      redo: replacing(removed, added),
      undo: replacing(added, removed),
    });
  }

  addTrack(): void {
    const { song } = this;
    if (!this.checkEditable()) return;
    if (song.tracks.length === MAX_TRACKS) {
      toast(`A song has at most ${MAX_TRACKS} tracks.`, true);
      return;
    }
    const old = [...song.tracks];
    addTrack(song, "", PIANO);
    this.setField("Add Track", "tracks", song.tracks, old);
    this.current = old.length;
  }

  removeTrack(index: number): void {
    if (this.checkEditable())
      this.setField("Remove Track", "tracks", this.song.tracks.toSpliced(index, 1));
  }

  setTrack(index: number, title: string, values: Record<string, Value>, merges = false): void {
    const paths = Object.entries(values).map(([name, value]) => [`tracks/${index}/${name}`, value]);
    this.set(`${title} of Track ${index + 1}`, Object.fromEntries(paths), merges);
  }

  setMarkers(title: string, markers: readonly Marker[]): void {
    if (this.checkEditable())
      this.setField(
        title,
        "markers",
        markers.toSorted((a, b) => a.beat - b.beat),
      );
  }

  /** Sets the tempo at a beat. With no `bpm`, it removes the change of tempo there. */
  setTempo(beat: number, bpm?: number): void {
    if (!this.checkEditable()) return;
    const kept = this.song.tempos.changes().filter(([at]) => at === 0 || at !== beat);
    this.setField(
      "Set Tempo",
      "tempos",
      this.song.tempos.withChanges(bpm ? [...kept, [beat, bpm]] : kept),
    );
  }

  /** Returns the bank that tracks with no patch play. */
  bank(): Variant | null {
    return this.sequence.bankInUse();
  }

  /** This is called each frame. */
  override update(): void {
    super.update();
    const { songs, seconds } = this.dueImports;
    if (songs.length === 0 || now() < seconds) return;
    if (fileSystem().call("is_scanning") || isEditorBusy()) return;
    this.writeImportOptions();
    const paths = songs.splice(0).filter(isImported).map(fileOf);
    // Godot's progress dialog refuses to open in a deferred call.
    if (paths.length > 0) fileSystem().callOnLeaving("reimport_files", toStringArray(paths));
  }

  /** Writes the changes to imported songs' mixers as their import options. */
  writeImportOptions(): void {
    for (const song of this.dueImports.songs.filter(isImported)) writeImportOptions(song);
  }

  protected override savesItself(): boolean {
    return this.isImported();
  }

  protected override noteChange(stream: Variant): void {
    super.noteChange(stream);
    if (!isImported(stream)) return;
    const { dueImports } = this;
    editor().call("set_object_edited", stream, false);
    if (!dueImports.songs.some((song) => isSame(song, stream))) dueImports.songs.push(stream);
    dueImports.seconds = now() + REIMPORT_SECONDS;
  }

  private setField<Name extends "tracks" | "markers" | "tempos">(
    title: string,
    name: Name,
    value: Composition<Variant>[Name],
    old = this.song[name],
  ): void {
    const { sequence } = this;
    // The song gets copies of lists, since it changes them in place and the undo history must keep
    // its own.
    const setting = (given: typeof value) => (): unknown =>
      sequence.change(
        () =>
          Object.assign(sequence.composition, {
            [name]: Array.isArray(given) ? [...given] : given,
          }),
        name === "tracks",
      );
    this.change({ title, redo: setting(value), undo: setting(old) });
  }
}

export function isKit(track: Track<Variant> | undefined): boolean {
  return track?.program === DRUMS && !track.patch;
}

export function instrumentName({ patch, program }: Track<Variant>): string {
  if (!patch) return programName(program);
  return patch.call("is_built_in")
    ? patch.get<string>("resource_name") || "Built-in patch"
    : titleOfFile(patch.call("get_path"));
}
