import type { Variant } from "../../binding";
import type { CommandChannel } from "../../control/command-channel";
import type { CompiledEngine } from "./compiled-engine";
import type { PlayerController } from "./player-controller";
import type { SynthClock } from "./synth-clock";

/**
 * Carries a synth's sound from its engine to a playing player, and keeps both in step with the
 * mixer's clock.
 */
export interface Sink {
  /** This is called each frame. Returns false if the sink's ring is too small. */
  feed(latencySeconds: number): boolean;
  /**
   * This is the fast path of `feed`. If the synth's own player has taken exactly what the mixer's
   * clock says, it must be playing, so the ring is topped up without asking it. Otherwise nothing
   * is done, and the result is false.
   */
  feedInStep(latencySeconds: number, mixerSeconds: number): boolean;
  /** This is called when the clock runs again, before the player does. */
  resume(): void;
  /** The engine's time up to which its sound has been mixed. */
  mixedSeconds(): number;
  /** Stops the player. `isFinal` says that the engine will not be used again. */
  close(isFinal: boolean): void;
}

export interface SinkSetup {
  readonly channel: CommandChannel<CompiledEngine>;
  readonly clock: SynthClock;
  readonly playerController: PlayerController;
  readonly player: Variant;
}
