import type { Clock } from "../clock";
import type { Listener } from "../listener";
import type { Parameters } from "../parameters";
import { Report } from "../protocol";
import type { VoiceBank } from "./bank";
import { Note } from "./note";

/** Keys this close, in semitones, are one key: a note found from a frequency is not exact. */
const SAME_KEY_SEMITONES: f64 = 1e-6;

/** How many held notes a mono synth remembers. One more releases the oldest. */
const MONO_KEYS: i32 = 32;

/** Keeps the held notes, oldest first, and reports each one's start and release exactly once. */
export abstract class Keyboard {
  protected readonly notes: Note[] = [];
  protected heldCount: i32 = 0;

  constructor(
    protected readonly bank: VoiceBank,
    protected readonly clock: Clock,
    protected readonly parameters: Parameters,
    private readonly listener: Listener,
  ) {
    this.reserve(MONO_KEYS);
  }

  protected reserve(notes: i32): void {
    while (this.notes.length < notes) this.notes.push(new Note());
  }

  /** Frees what a new note needs. */
  protected abstract makeRoom(): void;
  protected abstract sound(note: Note, isTrigger: bool): void;
  protected abstract damp(note: Note): void;
  /** Gives voices back to the held notes, after all were cut for a new program. */
  abstract resume(fadesIn: bool): void;

  /** Where the frequency parameter has just jumped or begun to ramp. */
  retune(_fromHertz: f64, _glides: bool): void {}

  setDrone(_isOn: bool): void {}

  press(serial: f64, key: f64, hertz: f64, velocity: f64, isTrigger: bool): void {
    this.makeRoom();
    const note = this.notes[this.heldCount++];
    note.serial = serial;
    note.key = key;
    note.hertz = hertz;
    note.velocity = velocity;
    note.followsFrequency = false;
    this.sound(note, isTrigger);
    this.report(Report.NoteStarted, note);
  }

  releaseKey(key: f64): void {
    let index = 0;
    while (index < this.heldCount) {
      if (Math.abs(this.notes[index].key - key) < SAME_KEY_SEMITONES) this.release(index);
      else index++;
    }
  }

  releaseSerial(serial: f64): void {
    for (let index = 0; index < this.heldCount; index++) {
      if (this.notes[index].serial === serial) this.release(index);
    }
  }

  releaseAll(): void {
    while (this.heldCount > 0) this.release(0);
  }

  protected release(index: i32): void {
    const note = this.notes[index];
    this.heldCount--;
    for (let i = index; i < this.heldCount; i++) this.notes[i] = this.notes[i + 1];
    this.notes[this.heldCount] = note;
    this.damp(note);
    this.report(Report.NoteReleased, note);
  }

  private report(kind: Report, note: Note): void {
    this.listener.hear(kind, this.clock.secondsAt(this.clock.frame), note.key);
  }
}
