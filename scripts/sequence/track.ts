import { AS_NEEDED, NONE } from "../engine/song/protocol";
import { EventList } from "./event-list";

let lastId = 0;

export class Track<Patch = unknown> {
  /** Tells a playing engine which track this is, wherever it stands in its sequence. @internal */
  readonly id = ++lastId;
  readonly events = new EventList();
  /** The names of the track's automation lanes: see lanes.ts. */
  readonly lanes: string[] = [];
  /** The General MIDI program that it starts with, or `DRUMS`. */
  program = 0;
  /** MIDI's bank number for that program, or the number of the kit. */
  variation = 0;
  volume = 1;
  pan = 0;
  mute = false;
  /** These two are sends, from 0 to 1. */
  reverb = 0;
  chorus = 0;
  /**
   * How many voices the track's own patch has. A recording has those of its synth, with 0 for a
   * monophonic one.
   */
  voices = AS_NEEDED;
  /** The MIDI channel that the track came from, counted from 0, plus 16 for each further port. */
  channel = NONE;
  /**
   * Whether the track follows General MIDI's rules: its own patch gets the level and the velocity
   * curve of the bank's instrument, and its pan keeps the power constant. A MIDI file's tracks do,
   * except in format 1.
   */
  followsMidi = false;

  /** With no patch, it plays the General MIDI bank. */
  constructor(
    public patch: Patch | null,
    public name: string,
  ) {}

  /** Returns a copy that later changes do not reach. @internal */
  snapshot(): Track<Patch> {
    const events = this.events.snapshot();
    return Object.assign(new Track(this.patch, this.name), this, {
      events,
      lanes: [...this.lanes],
    });
  }

  laneOf(name: string): number {
    const known = this.lanes.indexOf(name);
    return known >= 0 ? known : this.lanes.push(name) - 1;
  }
}
