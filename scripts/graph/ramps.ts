import { number, refuseName } from "../checks";
import { SIGNAL_VALUES } from "../parameters/limits";
import {
  isParameterName,
  LINE_PREFIX,
  PARAMETER_NAMED,
  PARAMETERS,
  type SoundParameter,
  toNumber,
} from "../parameters/table";
import type { CompiledGraph, CompiledLine } from "./compile";

type Ramped =
  { line: CompiledLine; parameter?: never } | { line?: never; parameter: SoundParameter };

/** Finds the line or the sound property that a ramp names, and checks its target. */
export function checkRamp(
  { lines }: Pick<CompiledGraph, "lines">,
  name: string,
  target: unknown,
): Ramped & { value: number } {
  const line =
    lines.get(name) ??
    (name.startsWith(LINE_PREFIX) ? lines.get(name.slice(LINE_PREFIX.length)) : undefined);
  if (line) return { line, value: number(line.range ?? SIGNAL_VALUES)(target, "target") };
  if (!isParameterName(name) || !PARAMETER_NAMED[name].canRamp) {
    const properties = PARAMETERS.filter((each) => each.canRamp).map((each) => each.name);
    refuseName("parameter", name.replace(LINE_PREFIX, ""), [...lines.keys(), ...properties]);
  }
  const parameter = PARAMETER_NAMED[name];
  return { parameter, value: toNumber(parameter.check(target, "target")) };
}

/** Returns the warning for a ramp of a sound property that a graph does not read, or else undefined. */
export function unreadRampWarning(
  { lines, parameters }: Pick<CompiledGraph, "lines" | "parameters">,
  name: string,
): string | undefined {
  if (lines.has(name) || !isParameterName(name)) return undefined;
  const { isStockOnly, index } = PARAMETER_NAMED[name];
  if (!isStockOnly || parameters.has(index)) return undefined;
  return `The graph does not read ${name}, so its ramp is not heard. Use property("${name}") in the graph.`;
}
