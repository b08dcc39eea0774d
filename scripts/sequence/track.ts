import { NONE } from "../engine/song/protocol";
import { EventList } from "./event-list";

/** As a track's voices: as many as its notes need. */
export const AS_NEEDED = -1;

export class Track<Patch = unknown> {
  readonly events = new EventList();
  /** The names of what its events move: see lanes.ts. */
  readonly lanes: string[] = [];
  /** The General MIDI program that it starts with, or `DRUMS`. */
  program = 0;
  volume = 1;
  pan = 0;
  /** A recording has those of its synth, with 0 for a monophonic one. */
  voices = AS_NEEDED;
  /** That of the MIDI file that it came from, from 0, and 16 more for each further port. */
  channel = NONE;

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
