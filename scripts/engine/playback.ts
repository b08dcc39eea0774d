/** What a Godot player needs from a stream, whether that is a patch or a song. */
export abstract class Playback {
  /**
   * Returns the length in seconds, or 0 if the sound never ends or the caller already knows its
   * length. Call it before `start`.
   */
  abstract measure(): f64;
  /** `variant` is a number from 0 up that gives this playback its own random variation. */
  abstract start(fromSeconds: f64, variant: i32, wasPlaying: bool): void;
  /** Returns how many of the next `frames` come before the end. Call it before they are rendered. */
  abstract advance(frames: i32, outputRate: f64): i32;
  abstract positionSeconds(): f64;
  /** Returns how many times the playback has looped. */
  abstract loopCount(): i32;
}
