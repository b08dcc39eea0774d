import type { Variant } from "../../binding";
import type { CompiledEngine } from "./compiled-engine";
import type { Speaker } from "./speaker";

/** A way from an engine to a player, for as long as the player plays. */
export interface Outlet {
  /** Called each frame. Returns false if it has to be opened anew. */
  feed(latencySeconds: number): boolean;
  /** Rendered, but not mixed yet. */
  queuedSeconds(): number;
  /** With `isFinal`, nothing will use the engine again. */
  close(isFinal: boolean): void;
}

export interface OutletSetup {
  readonly engine: CompiledEngine;
  readonly speaker: Speaker;
  readonly player: Variant;
  readonly latencySeconds: number;
  /** How far the engine's clock is ahead of the mixer, from an outlet whose queue was dropped. */
  readonly leadSeconds: number;
  readonly onUnderrun: () => void;
}
