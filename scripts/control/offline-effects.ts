// `generate` and `mutated` for patches that are plain objects.

import { choice } from "../checks";
import { LINE_PREFIX, PARAMETERS } from "../parameters/table";
import type { Design } from "../sound/design";
import { KINDS, type Kind } from "../sound/recipes";
import {
  checkMutation,
  checkSeed,
  DEFAULT_MUTATION,
  generateEffect,
  mutateEffect,
} from "./effects";
import { LocalEngine } from "./local-engine";
import { designOf, type TimedPatch } from "./offline";

function toPatch({ sound, duration, lines, graph }: Design): TimedPatch {
  const changed = PARAMETERS.filter(({ name, initial }) => sound[name] !== initial);
  const ownLines = [...lines].filter(([name]) => graph.lines.has(name));
  return Object.fromEntries([
    ["duration", duration],
    ...changed.map(({ name }) => [name, sound[name]]),
    ...ownLines.map(([name, value]) => [LINE_PREFIX + name, value]),
  ]);
}

/** A new effect. A seed gives the same one as in Godot, and a negative seed is a random one. */
export function generatePatch(kind: Kind, seed = -1): TimedPatch {
  return toPatch(
    generateEffect(choice(KINDS)(kind, "kind"), checkSeed(seed, "seed"), LocalEngine.build),
  );
}

/** A near relative of `patch`, which is left as it is. */
export function mutatePatch(patch: TimedPatch, amount = DEFAULT_MUTATION, seed = -1): TimedPatch {
  const relative = mutateEffect(
    designOf(patch),
    checkMutation(amount, "amount"),
    checkSeed(seed, "seed"),
    LocalEngine.build,
  );
  return { ...toPatch(relative), ...(patch.graph && { graph: patch.graph }) };
}
