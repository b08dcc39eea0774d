import type { Bus } from "./bus";

/** A note whose samples are kept, for voices to play again. */
export abstract class Recorded {
  /** Adds its frames from `offset` on to a bus. Returns its length if they reach its end, and else infinity. */
  abstract addTo(bus: Bus, offset: i32, frames: i32, gain: f64): f64;
}
