// The lists of numbers that signals take, and the tables that the engine gets for them.

import { InputError, type Range } from "../checks";
import { MAX_MODES, MODE_GROUP, ModeList } from "../engine/tables";
import { SIGNAL_VALUES } from "../parameters/limits";
import { HostData, type SignalDetails } from "./signal";
import { input, type SignalArgument } from "./signal-type";

export type List = Float32Array | readonly number[];

export const MAX_CURVE_POINTS = 512;
const MODE_COUNTS: Range = { min: 1, max: MAX_MODES };
const POSITIVE: Range = { min: 0, max: SIGNAL_VALUES.max };
/** A unit keeps at most this many floats for each mode. */
const MODE_STATE_FLOATS = 5;
const CHUNK_BYTES = 1024;

export const RING = input("ring", POSITIVE, 1);

/**
 * Declares the lists of ratios, levels and decays. A new node in the graph editor gets those of a
 * vibrating bar.
 */
export function modeLists(usualDecay: number): SignalArgument[] {
  const list = (name: string, range: Range, usual: number[]): SignalArgument => ({
    name,
    kind: "list",
    range,
    lengths: MODE_COUNTS,
    usual: Float32Array.from(usual),
  });
  return [
    list("ratios", POSITIVE, [1, 2.76, 5.4]),
    list("levels", SIGNAL_VALUES, [0.6, 0.3, 0.1]),
    list(
      "decays",
      POSITIVE,
      [1, 0.5, 0.25].map((share) => share * usualDecay),
    ),
  ];
}

/** A list that is shorter than the ratios goes on with its last number, so that the three can be edited one by one. */
export function modeDetails(ratios: List, levels: List, decays: List): SignalDetails {
  const size = MODE_GROUP * Math.ceil(ratios.length / MODE_GROUP);
  const table = new Float32Array(ModeList.Count * size);
  for (let i = 0; i < ratios.length; i++) {
    table[ModeList.Ratios * size + i] = ratios[i];
    table[ModeList.Levels * size + i] = levels[Math.min(i, levels.length - 1)];
    table[ModeList.Decays * size + i] = decays[Math.min(i, decays.length - 1)];
  }
  return {
    table: new HostData(table),
    stateBytes: CHUNK_BYTES + MODE_STATE_FLOATS * Float32Array.BYTES_PER_ELEMENT * size,
  };
}

/** Returns a curve's points sorted by x. Points with the same x make a step. */
export function curveTable(points: ArrayLike<number>): Float32Array {
  if (points.length % 2 !== 0) throw new InputError("points must have a y for each x.");
  const pairs = Array.from({ length: points.length / 2 }, (_, i) => [
    points[2 * i],
    points[2 * i + 1],
  ]);
  return Float32Array.from(pairs.sort(([a], [b]) => a - b).flat());
}
