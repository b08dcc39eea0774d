import type { Clock } from "../clock";
import { lesser } from "../dsp/math";
import { report } from "../host";
import type { Parameters } from "../parameters";
import { Report } from "../protocol";
import { channelsMatch, Note } from "./note";
import type { VoiceList } from "./voice-list";

/**
 * Keys this close, in semitones, count as the same key, since converting from hertz is not exact.
 */
const SAME_KEY_SEMITONES: f64 = 1e-6;

/**
 * Assigns notes to voices. It keeps the held notes oldest first, and reports each one's start and
 * release exactly once.
 */
export abstract class VoiceAllocator {
  /** No held note ends by itself before this rendered frame. */
  nextEndFrame: f64 = Infinity;
  heldCount: i32 = 0;
  protected readonly notes: StaticArray<Note>;

  /** `capacity` is the most notes that can be held. */
  constructor(
    capacity: i32,
    protected readonly voiceList: VoiceList,
    protected readonly clock: Clock,
    protected readonly parameters: Parameters,
    private readonly reports: bool,
  ) {
    const notes = new StaticArray<Note>(capacity);
    for (let i = 0; i < capacity; i++) notes[i] = new Note();
    this.notes = notes;
  }

  /** Releases a note or steals a voice if that is needed for a new note. */
  protected abstract makeRoom(): void;
  protected abstract startVoiceFor(note: Note, isTrigger: bool): void;
  protected abstract releaseVoiceOf(note: Note): void;
  /** Starts voices for held notes that have lost theirs, as after a change of graph. */
  abstract resume(fadesIn: bool): void;

  /** This is called when the frequency parameter has just jumped or begun to ramp. */
  retune(_fromHertz: f64, _glides: bool): void {}

  setDrone(_isOn: bool): void {}

  setVoiceLimit(_count: i32): void {}

  /** Returns an unused note, for the caller to fill in and pass to `press`. */
  nextNote(): Note {
    this.makeRoom();
    return this.notes[this.heldCount];
  }

  press(note: Note, isTrigger: bool): void {
    this.heldCount++;
    this.nextEndFrame = lesser(this.nextEndFrame, note.endFrame);
    this.startVoiceFor(note, isTrigger);
    this.reportNote(Report.NoteStarted, note);
  }

  releaseKey(key: f64, channel: i32): void {
    let index = 0;
    while (index < this.heldCount) {
      const note = this.notes[index];
      const isKey = Math.abs(note.key - key) < SAME_KEY_SEMITONES;
      if (isKey && channelsMatch(note.channel, channel)) this.release(index);
      else index++;
    }
  }

  releaseAll(channel: i32): void {
    let index = 0;
    while (index < this.heldCount) {
      if (channelsMatch(this.notes[index].channel, channel)) this.release(index);
      else index++;
    }
  }

  /** Lets the held notes go on until they are released. */
  holdAll(): void {
    for (let i = 0; i < this.heldCount; i++) this.notes[i].endFrame = Infinity;
  }

  cutChannel(channel: i32): void {
    this.voiceList.cutChannel(channel);
    this.releaseAll(channel);
    this.resume(true);
  }

  /** Releases the notes whose time is up, if they were pressed before the command `serial`. */
  releaseExpired(serial: f64): void {
    if (this.clock.frame < this.nextEndFrame) return;
    this.nextEndFrame = Infinity;
    let index = 0;
    while (index < this.heldCount) {
      const note = this.notes[index];
      if (note.endFrame <= this.clock.frame && note.serial < serial) {
        this.release(index);
      } else {
        this.nextEndFrame = lesser(this.nextEndFrame, note.endFrame);
        index++;
      }
    }
  }

  /** Releases one note of this key, if its time is up. */
  releaseExpiredKey(key: f64): void {
    for (let index = 0; index < this.heldCount; index++) {
      const note = this.notes[index];
      if (note.endFrame > this.clock.frame || Math.abs(note.key - key) >= SAME_KEY_SEMITONES)
        continue;
      this.release(index);
      return;
    }
  }

  releaseSerial(serial: f64): void {
    for (let index = 0; index < this.heldCount; index++) {
      if (this.notes[index].serial === serial) this.release(index);
    }
  }

  /** Frees the weakest voice, and releases its note. */
  steal(fades: bool = true): void {
    const index = this.voiceList.weakest();
    const serial = this.voiceList.voice(index).serial;
    this.voiceList.cut(index, fades);
    this.releaseSerial(serial);
  }

  /** Keeps each note's length in seconds when the sample rate changes by `ratio`. */
  stretch(ratio: f64): void {
    const now = this.clock.frame;
    for (let i = 0; i < this.heldCount; i++) {
      const note = this.notes[i];
      note.endFrame = now + Math.round((note.endFrame - now) * ratio);
      this.nextEndFrame = lesser(this.nextEndFrame, note.endFrame);
    }
  }

  protected release(index: i32): void {
    const note = this.notes[index];
    this.heldCount--;
    for (let i = index; i < this.heldCount; i++) this.notes[i] = this.notes[i + 1];
    this.notes[this.heldCount] = note;
    this.releaseVoiceOf(note);
    this.reportNote(Report.NoteReleased, note);
  }

  private reportNote(kind: Report, note: Note): void {
    if (this.reports) report(kind, this.clock.seconds(), note.key, note.serial, 0);
  }
}
