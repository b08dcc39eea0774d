import { InputError, number, refuse, text } from "../checks";
import { DRUMS, EventKind } from "../engine/song/protocol";
import { checkRamp, unreadRampWarning } from "../graph/ramps";
import { letOthersIn } from "../interruptibly";
import { VELOCITIES } from "../parameters/limits";
import { checkNote } from "../parameters/notes";
import { LINE_PREFIX } from "../parameters/table";
import type { Design } from "../sound/design";
import { STOCK_VOICE } from "../sound/stock-voice";
import type { Bank } from "./bank";
import { BeatMap } from "./beat-map";
import { SHORTEST_BEATS } from "./event-list";
import { type HeardNote, heardNotes, type SequenceNote } from "./heard-notes";
import * as limits from "./limits";
import { checkBeat, checkEndBeat, checkTempo } from "./limits";
import { NATURAL_BANK } from "./natural";
import { parsePattern } from "./pattern";
import { Track } from "./track";

/** A property that draws no warning for this graph draws none for any. */
const NO_READS = { lines: new Map(), parameters: new Set<number>() };
/** A kit is judged by this drum. */
const SNARE_KEY = 38;

export interface Marker {
  readonly beat: number;
  readonly text: string;
}

const checkVelocity = number(VELOCITIES);
const checkKey = number({ min: 0, max: 127 });
const checkSeconds = number({ min: 0, max: Infinity });

/**
 * A piece of music. `Patch` is a resource in Godot, and a plain object under Node. Its methods
 * check their arguments.
 */
export class Composition<Patch = unknown> {
  tracks: Track<Patch>[] = [];
  /** @internal */
  tempos = BeatMap.ofTempos(limits.DEFAULT_BPM);
  /** @internal */
  bars = BeatMap.ofBars(limits.DEFAULT_BAR_BEATS);
  /** The denominator of each time signature that a MIDI file gave, by its beat. @internal */
  beatUnits = new Map<number, number>();
  /** Where its MIDI file's last track ended, or 0. @internal */
  fileEndBeat = 0;
  /** The length in beats. At 0, the piece lasts to the end of the last bar that has a note. */
  lengthBeats = 0;
  loop = false;
  loopStartBeat = 0;
  maxVoices = limits.DEFAULT_SONG_VOICES;
  /** The bank that tracks with no patch play, or null for the default bank. */
  bank: Bank<Patch> | null = null;
  /** @internal */
  defaultBank: Bank<Patch> | null = null;
  volumeDb = 0;
  /** How much of each effect is heard, from 0 to 2. */
  reverb = 1;
  chorus = 1;
  /** The seconds in which the reverb falls by 60 dB. */
  reverbDecay = limits.DEFAULT_REVERB_DECAY;

  private markerList: Marker[] = [];
  private areMarkersInOrder = true;

  /** @internal */
  readonly designOf: (patch: Patch) => Design;

  constructor(designOf: (patch: Patch) => Design) {
    this.designOf = designOf;
  }

  /** The markers, in order of time. */
  get markers(): Marker[] {
    if (!this.areMarkersInOrder) this.markerList.sort((a, b) => a.beat - b.beat);
    this.areMarkersInOrder = true;
    return this.markerList;
  }

  set markers(markers: Marker[]) {
    this.markerList = markers;
  }

  /** The tempo at the start. Writing it scales the whole tempo map. */
  get bpm(): number {
    return this.tempos.firstRate();
  }

  set bpm(given: number) {
    const bpm = checkTempo(given, "bpm");
    const factor = bpm / this.bpm;
    this.tempos.replaceRates((rate, index) =>
      index === 0 ? bpm : checkTempo(rate * factor, "bpm"),
    );
  }

  get beatsPerBar(): number {
    return this.bars.firstRate();
  }

  set beatsPerBar(beats: number) {
    this.bars.set(0, limits.checkBarBeats(beats, "beatsPerBar"));
  }

  addTrack(patch: Patch | null = null, name = ""): number {
    if (this.tracks.length >= limits.MAX_TRACKS)
      throw new InputError(`There are too many tracks. The limit is ${limits.MAX_TRACKS}.`);
    return this.tracks.push(new Track(patch, text(name, "name"))) - 1;
  }

  /** Removes a track. Those after it move up by one. */
  removeTrack(track: number): void {
    this.tracks.splice(this.tracks.indexOf(this.track(track)), 1);
  }

  track(index: number): Track<Patch> {
    const { length } = this.tracks;
    return (
      (Number.isInteger(index) && this.tracks[index]) ||
      refuse(
        "track",
        index,
        length > 0 ? `a track from 0 to ${length - 1}` : "a track that has been added",
      )
    );
  }

  addNote(track: number, beat: number, note: number | string, beats: number, velocity = 1): void {
    this.withRoom(track, 1).events.add(
      EventKind.Note,
      checkBeat(beat, "beat"),
      checkNote(note, "note"),
      checkVelocity(velocity, "velocity"),
      checkBeat(beats, "beats"),
    );
  }

  addPattern(
    track: number,
    beat: number,
    steps: string,
    stepBeats = limits.DEFAULT_STEP_BEATS,
  ): void {
    const start = checkBeat(beat, "beat");
    if (checkBeat(stepBeats, "step_beats") === 0)
      refuse("step_beats", stepBeats, "a number above 0");
    const notes = parsePattern(text(steps, "steps"));
    const { events } = this.withRoom(track, notes.length);
    for (const note of notes)
      events.add(
        EventKind.Note,
        checkBeat(start + note.step * stepBeats, "beat"),
        note.key,
        1,
        checkBeat(note.steps * stepBeats, "beats"),
      );
  }

  /** Returns the warning for a track's first ramp of a property that its instrument does not read. @internal */
  rampWarning(index: number, name: string): string | undefined {
    const track = this.track(index);
    if (track.lanes.includes(name) || !unreadRampWarning(NO_READS, name)) return undefined;
    const { program, variation } = track;
    const place = { program, variation, key: program === DRUMS ? SNARE_KEY : 0 };
    const graph = (this.designOfTrack(track) ?? this.playedBank().find(place)?.design)?.graph;
    return graph && unreadRampWarning(graph, name);
  }

  addRamp(index: number, beat: number, name: string, target: number, beats: number): void {
    const graph = this.designOfTrack(this.track(index))?.graph ?? STOCK_VOICE;
    const { line, value } = checkRamp(graph, text(name, "parameter"), target);
    const [start, length] = [checkBeat(beat, "beat"), checkBeat(beats, "beats")];
    const track = this.withRoom(index, 0);
    track.events.add(
      EventKind.Ramp,
      start,
      track.laneOf(line ? LINE_PREFIX + line.name : name),
      value,
      length,
    );
  }

  setTempo(beat: number, bpm: number): void {
    this.tempos.set(checkBeat(beat, "beat"), checkTempo(bpm, "bpm"));
  }

  addMarker(beat: number, words: string): void {
    const marker = { beat: checkBeat(beat, "beat"), text: text(words, "text") };
    if (marker.beat < (this.markerList.at(-1)?.beat ?? 0)) this.areMarkersInOrder = false;
    this.markerList.push(marker);
  }

  /**
   * Removes a track's events. Its lanes stay, so that a ramp which is cut off returns to the
   * patch's value.
   */
  clearTrack(track: number): void {
    this.track(track).events.clear();
  }

  /** The notes that start from `fromBeat` up to just before `toBeat`. */
  getNotes(track: number, fromBeat = 0, toBeat = Infinity): SequenceNote[] {
    return this.checkedNotes(track, fromBeat, toBeat).map(({ beat, beats, note, velocity }) => ({
      beat,
      beats,
      note,
      velocity,
    }));
  }

  /**
   * Removes the notes that `getNotes` would return, if their keys lie from `lowest` to `highest`.
   */
  removeNotes(track: number, fromBeat: number, toBeat: number, lowest = 0, highest = 127): void {
    const [low, high] = [checkKey(lowest, "lowest"), checkKey(highest, "highest")];
    const { events } = this.track(track);
    const { revision } = events;
    const notes = this.checkedNotes(track, fromBeat, toBeat).filter(({ note }) => {
      const key = checkKey(note, "note");
      return key >= low && key <= high;
    });
    // Another thread may have moved the notes while they were sorted, or an instrument was built.
    if (revision === events.revision) events.removeNotes(notes.map(({ place }) => place));
    else this.removeNotes(track, fromBeat, toBeat, low, high);
  }

  getMarkers(): Marker[] {
    return this.markers.map((marker) => ({ ...marker }));
  }

  beatToSeconds(beat: number): number {
    return this.tempos.valueAt(checkBeat(beat, "beat"));
  }

  secondsToBeat(seconds: number): number {
    return this.tempos.beatAt(checkSeconds(seconds, "seconds"));
  }

  /**
   * Returns the beat at which the piece ends or loops. An empty loop is a bar long, so that notes
   * can be added to it.
   */
  endBeat(loops = this.loop): number {
    let beat = this.lengthBeats;
    if (beat === 0) {
      for (const { events } of this.tracks) if (events.endBeat > beat) beat = events.endBeat;
      const endsWithFile =
        loops && this.fileEndBeat > 0 && beat <= this.fileEndBeat + SHORTEST_BEATS;
      beat = endsWithFile
        ? this.fileEndBeat
        : this.bars.beatAt(Math.max(this.bars.wholeFrom(beat), Number(loops)));
    }
    return beat > 0 ? Math.max(beat, this.tempos.beatAt(limits.SHORTEST_SECONDS)) : 0;
  }

  /**
   * Returns the beat that the loop returns to. A start that would leave no loop counts as 0.
   * @internal
   */
  usableLoopStart(): number {
    const seconds =
      this.tempos.valueAt(this.endBeat(true)) - this.tempos.valueAt(this.loopStartBeat);
    return seconds >= limits.SHORTEST_SECONDS ? this.loopStartBeat : 0;
  }

  /**
   * Returns a copy that later edits do not reach, so that long work on it can let other threads in.
   * @internal
   */
  snapshot(): Composition<Patch> {
    const designs = new Map<Patch, Design>();
    const tracks = [...this.tracks].map((track) => {
      letOthersIn();
      const copy = track.snapshot();
      if (copy.patch !== null) designs.set(copy.patch, this.designOf(copy.patch));
      return copy;
    });
    const { markers, tempos, bars, beatUnits } = this;
    return Object.assign(new Composition(this.designOf), this, {
      designOf: (patch: Patch) => designs.get(patch) as Design,
      tracks,
      markerList: [...markers],
      tempos: tempos.snapshot(),
      bars: bars.snapshot(),
      beatUnits: new Map(beatUnits),
    });
  }

  /** @internal */
  playedBank(): Bank {
    return (this.bank ?? this.defaultBank ?? NATURAL_BANK) as Bank;
  }

  /** @internal */
  designOfTrack({ patch }: Track<Patch>): Design | undefined {
    return patch === null ? undefined : this.designOf(patch);
  }

  /** @internal */
  heardNotes(track: Track<Patch>, fromBeat: number, toBeat: number): HeardNote[] {
    return heardNotes(track, this.designOfTrack(track), this.playedBank(), fromBeat, toBeat);
  }

  private checkedNotes(track: number, fromBeat: number, toBeat: number): HeardNote[] {
    return this.heardNotes(
      this.track(track),
      checkBeat(fromBeat, "from_beat"),
      checkEndBeat(toBeat, "to_beat"),
    );
  }

  private withRoom(index: number, moreNotes: number): Track<Patch> {
    let [notes, count] = [moreNotes, Math.max(moreNotes, 1)];
    for (const { events } of this.tracks) {
      notes += events.noteCount;
      count += events.count;
    }
    if (notes <= limits.MAX_NOTES && count <= limits.MAX_EVENTS) return this.track(index);
    throw new InputError(
      `The sequence is full. The limit is ${limits.MAX_NOTES} notes, and ${limits.MAX_EVENTS} events of all kinds.`,
    );
  }
}
