import { ANY_CHANNEL } from "../protocol";

/** A key that is down. */
export class Note {
  /** The serial number tells two presses of one key apart. */
  serial: f64 = 0;
  /** The count of notes since the noise seed was set, which seeds this note's variation. */
  variant: i32 = 0;
  /** The MIDI note number. */
  key: f64 = 0;
  hertz: f64 = 0;
  velocity: f64 = 0;
  /** The rendered frame at which it is released by itself. */
  endFrame: f64 = Infinity;
  channel: i32 = ANY_CHANNEL;
  followsFrequency: bool = false;
}

export function channelsMatch(a: i32, b: i32): bool {
  return a === b || a === ANY_CHANNEL || b === ANY_CHANNEL;
}
