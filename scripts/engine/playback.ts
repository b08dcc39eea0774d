import type { Floats } from "./buffers";
import { OUT } from "./renderer";

/** What a Godot player needs from a stream, whether that is a patch or a song. */
export abstract class Playback {
  /** The stereo pairs of the latest `mix`. */
  out: Floats = OUT;

  /**
   * Returns the length in seconds, or 0 if the sound never ends or the caller already knows its
   * length. The engine must not be played afterwards.
   */
  abstract measure(): f64;
  /** `variant` is a number from 0 up that gives this playback its own random variation. */
  abstract start(fromSeconds: f64, variant: i32, wasPlaying: bool): void;
  /** Renders the next `frames`, and returns how many of them come before the end. */
  abstract mix(frames: i32, mixRate: f64, speed: f64): i32;
  /** Carries out a `PlaybackCommand`. */
  abstract steer(kind: i32, index: i32, value: f64): void;
  abstract positionSeconds(): f64;
  /** Returns how many times the playback has looped. */
  abstract loopCount(): i32;
}
