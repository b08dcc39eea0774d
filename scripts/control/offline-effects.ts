// `generate` and `mutated` for patches that are plain objects.

import { choice } from "../checks";
import { checkDuration, DEFAULT_PATCH_SECONDS } from "../parameters/limits";
import { LINE_PREFIX, PARAMETERS } from "../parameters/table";
import type { Design } from "../sound/mutation";
import { KINDS, type Kind } from "../sound/recipes";
import {
  checkMutation,
  checkSeed,
  DEFAULT_MUTATION,
  generateEffect,
  mutateEffect,
} from "./effects";
import type { Blueprint } from "./engine-port";
import { LocalEngine } from "./local-engine";
import { OfflineSynth, type TimedPatch } from "./offline";

function build(blueprint: Blueprint): LocalEngine {
  return new LocalEngine(blueprint);
}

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
  return toPatch(generateEffect(choice(KINDS)(kind, "kind"), checkSeed(seed, "seed"), build));
}

/** A near relative of `patch`, which is left as it is. */
export function mutatePatch(
  { duration = DEFAULT_PATCH_SECONDS, ...patch }: TimedPatch,
  amount = DEFAULT_MUTATION,
  seed = -1,
): TimedPatch {
  const { controller } = new OfflineSynth(patch);
  const original = {
    sound: controller.getSound(),
    duration: checkDuration(duration, "duration"),
    graph: controller.graph,
    lines: controller.getLines(),
  };
  const relative = mutateEffect(
    original,
    checkMutation(amount, "amount"),
    checkSeed(seed, "seed"),
    build,
  );
  return { ...toPatch(relative), ...(patch.graph && { graph: patch.graph }) };
}
