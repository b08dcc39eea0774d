import type { Bus } from "./bus";

/** A note whose samples are kept, for voices to play again. */
export abstract class Recorded {
  /**
   * Adds the frames from `offset` on to a bus. Returns the sound's length if they reach its end,
   * and otherwise infinity.
   */
  abstract addTo(bus: Bus, offset: i32, frames: i32, gain: f64): f64;
}
