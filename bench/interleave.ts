import { median } from "../tools/statistics";

/** Does its work once, and gives the nanoseconds for each frame of each voice. */
export type Contender = () => Promise<number>;

export interface Result {
  readonly nanoseconds: number;
  /** Returns this contender's time divided by another's, comparing them round by round. */
  over(other: Result): number;
  readonly rounds: readonly number[];
}

/**
 * Runs the contenders alternately, so that changes in the machine's speed affect them alike. Every
 * figure is a median.
 */
export async function interleave(
  contenders: readonly Contender[],
  count: number,
): Promise<Result[]> {
  const times: number[][] = contenders.map(() => []);
  for (let round = 0; round < count; round++) {
    for (const [index, contender] of contenders.entries()) times[index].push(await contender());
  }
  return times.map((rounds) => ({
    rounds,
    nanoseconds: median(rounds),
    over: (other) => median(rounds.map((time, round) => time / other.rounds[round])),
  }));
}
