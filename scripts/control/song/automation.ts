// What a track's automation can do to its instruments, which the engine has to know in advance.

import { isLevelParameter } from "../../engine/protocol";
import { isParameterName, LINE_PREFIX, PARAMETER_NAMED } from "../../parameters/table";
import { MIDI_LANES, resolveLane } from "../../sequence/lanes";
import type { Track } from "../../sequence/track";
import type { Design } from "../../sound/design";
import type { EnginePort, PortBuilder } from "../engine-port";
import { tailSeconds } from "./tails";

/** Whether an event could change a drum's sound, and not just its level. */
export function shapesDrums({ lanes, events }: Track): boolean {
  return (
    events.hasPitchCommands ||
    lanes.some((name, lane) => {
      const [index] = resolveLane(name);
      const rest = MIDI_LANES.get(name)?.initial;
      const range = events.laneRanges[lane];
      return index >= 0 && !isLevelParameter(index) && range?.some((value) => value !== rest);
    })
  );
}

const extremes = new WeakMap<Design, { key: string; designs: Design[] }>();

/** Returns the tail of a note with all of the track's lanes at their lowest or at their highest, or 0 if none matters. */
export function automatedTailSeconds(
  { lanes, events }: Track,
  design: Design,
  build: PortBuilder<EnginePort>,
): number {
  const { graph } = design;
  const moved = lanes.flatMap((name, lane) => {
    const isRead = isParameterName(name)
      ? PARAMETER_NAMED[name].isContinuous && graph.parameters.has(PARAMETER_NAMED[name].index)
      : name.startsWith(LINE_PREFIX) && graph.lines.has(name.slice(LINE_PREFIX.length));
    const range = events.laneRanges[lane];
    return isRead && range ? [{ name, range }] : [];
  });
  if (moved.length === 0) return 0;
  const atEnd = (end: number): Design => {
    const [sound, lines] = [{ ...design.sound }, new Map(design.lines)];
    for (const { name, range } of moved)
      if (isParameterName(name)) Object.assign(sound, { [name]: range[end] });
      else lines.set(name.slice(LINE_PREFIX.length), range[end]);
    return { ...design, sound, lines };
  };
  // A design that is kept keeps its measured tail, so adding a note measures nothing.
  const key = JSON.stringify(moved);
  const known = extremes.get(design);
  const designs = known?.key === key ? known.designs : [atEnd(0), atEnd(1)];
  extremes.set(design, { key, designs });
  return Math.max(...designs.map((each) => tailSeconds(each, build)));
}
