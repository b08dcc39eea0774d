import { fromArray, isInstanceOf, type Variant } from "../../binding";
import { PLAYER_CLASSES } from "../../nodes/playback/player-classes";
import { editor } from "../widgets/controls";

export function isPlayer(value: unknown): value is Variant {
  return PLAYER_CLASSES.some((name) => isInstanceOf(value, name));
}

/** The property that holds what a player or a sequencer plays. */
export function streamProperty(value: unknown): string | undefined {
  if (isInstanceOf(value, "SynthSequencer")) return "sequence";
  return isPlayer(value) ? "stream" : undefined;
}

export function selectedPlayer(
  accepts: (node: unknown) => boolean = isPlayer,
): Variant | undefined {
  const nodes = editor().call<Variant>("get_selection").call<Variant>("get_selected_nodes");
  return fromArray(nodes).find(accepts) as Variant | undefined;
}
