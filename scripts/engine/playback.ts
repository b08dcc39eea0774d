/** What a player asks of a stream, whether that is a one-shot or a song. */
export abstract class Playback {
  /** The length in seconds, or 0 if it does not end or its caller knows it. Call it before `start`. */
  abstract measure(): f64;
  /** `variant` is a number from 0 up that sets this playback apart from the others. */
  abstract start(fromSeconds: f64, variant: i32, wasPlaying: bool): void;
  /** Returns how many of the next `frames` come before the end. Call it before they are rendered. */
  abstract advance(frames: i32, outputRate: f64): i32;
  abstract positionSeconds(): f64;
  /** How often it has gone back to the start of its loop. */
  abstract loopCount(): i32;
}
