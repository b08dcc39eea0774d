import { number } from "../checks";
import { DURATIONS } from "../parameters/limits";
import { isUsedWith, PARAMETERS, type ParameterName, write } from "../parameters/table";
import type { Design } from "./design";
import { toDigits } from "./rounding";
import type { SeededRandom } from "./seeded-random";
import { STOCK_VOICE } from "./stock-voice";

/** At an amount of 1, a number may grow or shrink by this many doublings. */
const MOST_DOUBLINGS = 2;
/**
 * These properties are never mutated, since that would put a sound out of tune or move it rather
 * than vary it.
 */
const KEPT: readonly ParameterName[] = [
  "amplitude",
  "pan",
  "detune",
  "fm_multiple",
  "osc2_transpose",
];

/** Scales each number that is in use, so what was switched off stays off. */
export function mutate(
  { sound, duration, graph, lines }: Design,
  amount: number,
  random: SeededRandom,
): Design {
  const nudged = (value: number): number =>
    toDigits(value * 2 ** (MOST_DOUBLINGS * amount * random.between(-1, 1)));
  const used = PARAMETERS.filter((each) =>
    graph === STOCK_VOICE
      ? isUsedWith(sound, each)
      : !each.isStockOnly || graph.parameters.has(each.index),
  );
  const changed = { ...sound };
  for (const parameter of used) {
    const { name, initial, isContinuous, check } = parameter;
    const isOff = name === "crush_bits" && sound[name] === initial;
    if (isContinuous && !isOff && !KEPT.includes(name))
      write(changed, parameter, check(nudged(sound[name] as number), name));
  }
  const changedLines = new Map(lines);
  for (const { name, initial, range } of graph.lines.values()) {
    // A line of whole numbers is a choice, such as sfxr's wave.
    if (range?.step === 1) continue;
    const value = nudged(lines.get(name) ?? initial);
    changedLines.set(name, range ? number(range)(value, name) : value);
  }
  return {
    sound: changed,
    duration: number(DURATIONS)(nudged(duration), "duration"),
    graph,
    lines: changedLines,
  };
}
