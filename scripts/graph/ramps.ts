import { number, refuse } from "../checks";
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
  { lines }: CompiledGraph,
  name: string,
  target: unknown,
): Ramped & { value: number } {
  const line =
    lines.get(name) ??
    (name.startsWith(LINE_PREFIX) ? lines.get(name.slice(LINE_PREFIX.length)) : undefined);
  if (line) return { line, value: number(line.range ?? SIGNAL_VALUES)(target, "target") };
  if (!isParameterName(name) || !PARAMETER_NAMED[name].canRamp) {
    const properties = PARAMETERS.filter((each) => each.canRamp).map((each) => each.name);
    refuse("parameter", name, `one of ${[...lines.keys(), ...properties].join(", ")}`);
  }
  const parameter = PARAMETER_NAMED[name];
  return { parameter, value: toNumber(parameter.check(target, "target")) };
}
