// A graph's lines as properties of the synth, patch or effect that holds it.

import { describe, float, type PathProperty, type PropertyInfo, Usage } from "../binding";
import { refuseName } from "../checks";
import { lineValue } from "../control/engine-port";
import type { Line } from "../graph/signal";
import { checkSignalValue } from "../parameters/limits";
import { LINE_PREFIX } from "../parameters/table";
import type { SoundOwner } from "./sound-properties";

export type LineOwner = Pick<SoundOwner, "graph" | "getLines" | "setLine" | "isReadOnly">;

const UNBOUNDED = { ...float(), check: checkSignalValue };

function typeOf({ range }: Line): PathProperty["type"] {
  return range ? float(range) : UNBOUNDED;
}

/** Only a line that has been given a value is saved, so the others follow their graph. */
export function listLines(owner: LineOwner): PropertyInfo[] {
  const values = owner.getLines();
  if (owner.graph.isUnplayable) {
    return [...values.keys()].map((name) => describe(LINE_PREFIX + name, UNBOUNDED, Usage.Storage));
  }
  const lock = owner.isReadOnly() ? Usage.ReadOnly : 0;
  const lines = [...owner.graph.program.lines.values()].map((line) =>
    describe(
      LINE_PREFIX + line.name,
      typeOf(line),
      (values.has(line.name) ? Usage.Default : Usage.Editor) | lock,
    ),
  );
  const heading = { ...describe("Lines", undefined, Usage.Group), hintString: LINE_PREFIX };
  return lines.length > 0 ? [heading, ...lines] : [];
}

/**
 * While the graph cannot be played its lines are unknown, so a value for any name is accepted and
 * kept.
 */
export function lineProperty(owner: LineOwner, path: string): PathProperty | undefined {
  if (!path.startsWith(LINE_PREFIX)) return undefined;
  const name = path.slice(LINE_PREFIX.length);
  const set = (value: unknown): void => owner.setLine(name, value as number);
  if (owner.graph.isUnplayable)
    return { type: UNBOUNDED, get: () => owner.getLines().get(name), set };
  const line = owner.graph.program.lines.get(name);
  return (
    line && {
      type: typeOf(line),
      initial: line.initial,
      get: () => lineValue(line, owner.getLines()),
      set,
    }
  );
}

/** Throws for a write to a line that the graph does not have. */
export function refuseLine(owner: LineOwner, path: string): void {
  if (path.startsWith(LINE_PREFIX))
    refuseName("The line", path.slice(LINE_PREFIX.length), [...owner.graph.program.lines.keys()]);
}
