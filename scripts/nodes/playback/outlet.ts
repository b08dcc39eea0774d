import type { Variant } from "../../binding";
import type { CommandChannel } from "../../control/command-channel";
import type { CompiledEngine } from "./compiled-engine";
import type { Speaker } from "./speaker";
import type { SynthClock } from "./synth-clock";

/** A way from an engine to a player, for as long as the player plays. It keeps them on the clock. */
export interface Outlet {
  /** Called each frame. Returns false if its ring is too small. */
  feed(latencySeconds: number): boolean;
  /**
   * Does a frame's work if the synth's own player has taken just what the mixer's clock says. That shows
   * that it is playing, so nobody needs to ask it. Otherwise it does nothing, and returns false.
   */
  feedInStep(latencySeconds: number, mixerSeconds: number): boolean;
  /** Called when the clock runs again, before the player does. */
  resume(): void;
  /** The engine's time up to which its sound has been mixed. */
  mixedSeconds(): number;
  /** With `isFinal`, nothing will use the engine again. */
  close(isFinal: boolean): void;
}

export interface OutletSetup {
  readonly channel: CommandChannel<CompiledEngine>;
  readonly clock: SynthClock;
  readonly speaker: Speaker;
  readonly player: Variant;
}
