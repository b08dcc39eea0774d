import { AS_NEEDED, NONE } from "../engine/song/protocol";
import { EventList } from "./event-list";

let lastId = 0;

export class Track<Patch = unknown> {
  /** Tells a playing engine which track this is, wherever it stands in its sequence. @internal */
  readonly id = ++lastId;
  readonly events = new EventList();
  /** The names of what its events move: see lanes.ts. */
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
  /** A recording has those of its synth, with 0 for a monophonic one. */
  voices = AS_NEEDED;
  /** That of the MIDI file that it came from, from 0, and 16 more for each further port. */
  channel = NONE;
  /**
   * Whether a patch of its own plays at the level and with the velocity curve of the bank's instrument,
   * and its pan keeps the power constant. That holds for a MIDI file's tracks, but not in format 1.
   */
  followsMidi = false;

  /** With no patch, it plays the General MIDI bank. */
  constructor(
    public patch: Patch | null,
    public name: string,
  ) {}

  laneOf(name: string): number {
    const known = this.lanes.indexOf(name);
    return known >= 0 ? known : this.lanes.push(name) - 1;
  }
}
