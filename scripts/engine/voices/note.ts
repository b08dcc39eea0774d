import { ANY_CHANNEL } from "../protocol";

/** A key that is down. */
export class Note {
  /** Tells apart two presses of one key. */
  serial: f64 = 0;
  /** Counts the notes since the noise seed was set. */
  variant: i32 = 0;
  /** MIDI number. */
  key: f64 = 0;
  hertz: f64 = 0;
  velocity: f64 = 0;
  /** The rendered frame at which it is released by itself. */
  endFrame: f64 = Infinity;
  channel: i32 = ANY_CHANNEL;
  followsFrequency: bool = false;
}

export function channelsMeet(a: i32, b: i32): bool {
  return a === b || a === ANY_CHANNEL || b === ANY_CHANNEL;
}
