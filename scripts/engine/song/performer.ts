import type { Clock } from "../clock";
import { clamp, lesser } from "../dsp/math";
import { ANY_CHANNEL } from "../protocol";
import type { Ensemble } from "./ensemble";
import type { Playhead } from "./playhead";
import { EventKind, Field, NONE, OWN_PITCH } from "./protocol";
import type { Score, Track } from "./score";
import type { Slot } from "./slot";

/** Added to a played note's serial number, so that it outlasts the other notes that end on its frame. */
const LATE: f64 = 2.0 ** 48.0;
const HIGHEST_KEY: f64 = 127.0;

/** Carries out a score's events on their frames. */
export class Performer {
  semitones: f64 = 0;
  /** No event is due before this frame. */
  dueFrame: f64 = Infinity;
  /** Events from this beat on are not played. */
  endBeat: f64 = 0;
  private serial: f64 = 0;

  constructor(
    private readonly clock: Clock,
    private readonly playhead: Playhead,
    private readonly ensemble: Ensemble,
  ) {}

  /** Puts each track's cursor on its first event that is not before the clock's frame. */
  findPlace(): void {
    const tracks = (this.playhead.score as Score).tracks;
    for (let i = 0; i < tracks.length; i++) {
      const track = tracks[i];
      let low = 0;
      let high = track.length;
      while (low < high) {
        const middle = (low + high) >> 1;
        if (this.playhead.frameOf(track.field(middle, Field.Beat)) < this.clock.frame)
          low = middle + 1;
        else high = middle;
      }
      track.cursor = low;
    }
    this.reschedule();
  }

  /** For when the frames of the beats have changed. */
  reschedule(): void {
    const tracks = (this.playhead.score as Score).tracks;
    this.dueFrame = Infinity;
    for (let i = 0; i < tracks.length; i++)
      this.dueFrame = lesser(this.dueFrame, this.schedule(tracks[i]));
  }

  runDue(): void {
    if (this.dueFrame > this.clock.frame) return;
    const tracks = (this.playhead.score as Score).tracks;
    this.ensemble.releaseExpired(LATE);
    this.dueFrame = Infinity;
    for (let i = 0; i < tracks.length; i++) {
      const track = tracks[i];
      while (track.dueFrame <= this.clock.frame) {
        this.run(track, track.cursor++);
        this.schedule(track);
      }
      this.dueFrame = lesser(this.dueFrame, track.dueFrame);
    }
  }

  /** Starts a note on the clock's frame, wherever that is. */
  play(track: Track, event: i32, slot: Slot): void {
    const channel = track.kind(event) - EventKind.PlayedNote;
    const end = track.field(event, Field.Beat) + track.field(event, Field.C);
    slot.play(
      this.serial++ + (channel < 0 ? 0.0 : LATE),
      this.keyOf(track, event),
      track.field(event, Field.B),
      this.playhead.secondsUntil(end),
      channel < 0 ? ANY_CHANNEL : channel,
    );
  }

  private schedule(track: Track): f64 {
    const beat = track.cursor < track.length ? track.field(track.cursor, Field.Beat) : Infinity;
    track.dueFrame = beat < this.endBeat ? this.playhead.frameOf(beat) : Infinity;
    return track.dueFrame;
  }

  private keyOf(track: Track, event: i32): f64 {
    const key = track.field(event, Field.A);
    return key === OWN_PITCH || track.playsDrums()
      ? key
      : clamp(key + this.semitones, 0, HIGHEST_KEY);
  }

  private run(track: Track, event: i32): void {
    const kind = track.kind(event);
    if (kind >= EventKind.Note) this.strike(track, event);
    else if (kind === EventKind.Program) track.program = track.field(event, Field.A) as i32;
    else for (let i = 0; i < track.slots.length; i++) this.control(track, event, track.slots[i]);
  }

  private strike(track: Track, event: i32): void {
    const slot = track.slotFor(track.field(event, Field.A));
    if (slot === null) return;
    for (let i = 0; i < track.slots.length; i++) {
      if (slot.chokes(track.slots[i])) track.slots[i].instrument.keyboard.cutChannel(ANY_CHANNEL);
    }
    if (slot.hasFreeVoice()) this.ensemble.makeRoom((this.playhead.score as Score).maxVoices);
    this.play(track, event, slot);
  }

  private control(track: Track, event: i32, slot: Slot): void {
    const kind = track.kind(event);
    const a = track.field(event, Field.A) as i32;
    const b = track.field(event, Field.B);
    const c = track.field(event, Field.C);
    if (kind === EventKind.NoteEnd) {
      slot.instrument.keyboard.releaseExpiredKey(this.keyOf(track, event));
    } else if (kind === EventKind.Command) {
      slot.instrument.run(0, a, b, c, 0);
      slot.disturb();
    } else if (track.lanes[a].parameter !== NONE) {
      const lane = track.lanes[a];
      if (kind === EventKind.Set) slot.set(lane.parameter, b, lane.change);
      else
        slot.ramp(
          lane.parameter,
          b,
          this.playhead.secondsUntil(track.field(event, Field.Beat) + c),
        );
    }
  }
}
